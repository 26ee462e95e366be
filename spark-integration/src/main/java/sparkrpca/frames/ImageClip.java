package sparkrpca.frames;

import java.io.FileNotFoundException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import sparkrpca.InputException;
import sparkrpca.codec.Image;
import sparkrpca.codec.ImageDecoder;
import sparkrpca.storage.Storage;

/**
 * A folder of images as a stream.
 *
 * @param first the number of the first of {@code files}
 * @param clashing base names that several files share; their masks keep the image's extension
 * @param rate frames a second, or 0 if unknown
 */
record ImageClip(
    String stream,
    String path,
    long frames,
    int width,
    int height,
    long first,
    List<String> files,
    Set<String> clashing,
    double rate)
    implements Clip {

  static ImageClip open(Storage storage, Input input, double rate) {
    List<String> files = input.images();
    Set<String> seen = new HashSet<>();
    Set<String> clashing =
        files.stream()
            .map(FrameFiles::baseName)
            .filter(name -> !seen.add(name))
            .collect(Collectors.toSet());
    ImageClip unsized =
        new ImageClip(input.stream(), input.path(), files.size(), 0, 0, 0, files, clashing, rate);
    try (FrameReader reader = unsized.reader(storage, Image.Layout.PLANES)) {
      for (int number = 0; number < files.size(); number++) {
        Image image = Objects.requireNonNull(reader.read(number)).image();
        if (image != null) {
          return new ImageClip(
              input.stream(),
              input.path(),
              files.size(),
              image.width(),
              image.height(),
              0,
              files,
              clashing,
              rate);
        }
      }
      throw new InputException(
          Objects.requireNonNull(reader.read(0)).problem()
              + (files.size() > 1 ? ", and no other image in its folder can be read" : ""));
    }
  }

  @Override
  public boolean seekable() {
    return true;
  }

  @Override
  public Optional<Skipped> damage() {
    return Optional.empty();
  }

  @Override
  public Clip slice(long from, long to) {
    List<String> part =
        files.subList((int) (from - first), (int) Math.min(files.size(), to - first));
    Set<String> near =
        part.stream()
            .map(FrameFiles::baseName)
            .filter(clashing::contains)
            .collect(Collectors.toSet());
    return new ImageClip(stream, path, frames, width, height, from, List.copyOf(part), near, rate);
  }

  @Override
  public FrameReader reader(Storage storage, Image.Layout layout) {
    ImageDecoder decoder = new ImageDecoder(layout);
    return new FrameReader() {
      @Override
      public @Nullable Slot read(long number) {
        if (number - first >= files.size()) {
          return null;
        }
        String file = files.get((int) (number - first));
        String source = Storage.child(path, file);
        String base = FrameFiles.baseName(file);
        String name = clashing.contains(base) ? file : base;
        Double time = rate > 0 ? number / rate : null;
        try {
          return new Slot(
              number, time, source, name, decoder.decode(storage.read(source), source), "");
        } catch (InputException | UncheckedIOException e) {
          if (!isLasting(e)) {
            throw e;
          }
          return new Slot(number, time, source, name, null, String.valueOf(e.getMessage()));
        }
      }

      @Override
      public void close() {
        decoder.close();
      }
    };
  }

  /** Any other failure of the file system may pass, so it fails the task and Spark tries again. */
  static boolean isLasting(RuntimeException e) {
    return e instanceof InputException
        || e.getCause() instanceof NoSuchFileException
        || e.getCause() instanceof FileNotFoundException
        || e.getCause() instanceof AccessDeniedException;
  }
}
