package sparkrpca.frames.clips;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import sparkrpca.codec.Image;
import sparkrpca.codec.image.ImageDecoder;
import sparkrpca.codec.image.Tiff;
import sparkrpca.codec.image.ValueRange;
import sparkrpca.frames.inputs.FrameFiles;
import sparkrpca.frames.inputs.Input;
import sparkrpca.storage.Storage;

/**
 * A folder of images as a stream.
 *
 * @param first the number of the first of {@code files}
 * @param clashing base names that several files share; their masks keep the image's extension
 */
record ImageClip(
    String stream,
    String path,
    long frames,
    ImageGeometry geometry,
    long first,
    List<String> files,
    Set<String> clashing,
    double rate)
    implements Stills {

  static ImageClip open(Storage storage, Input input, double rate) {
    List<String> files = input.images();
    Set<String> clashing = FrameFiles.clashingBases(files);
    Function<ImageGeometry, ImageClip> clip =
        geometry ->
            new ImageClip(
                input.stream(), input.path(), files.size(), geometry, 0, files, clashing, rate);
    return clip.apply(
        ImageGeometry.at(
            files.size(),
            number -> range(storage, Storage.child(input.path(), files.get(number))),
            geometry -> clip.apply(geometry).reader(storage, Image.Layout.PLANES)));
  }

  private static Optional<ValueRange> range(Storage storage, String file) {
    if (!Tiff.isTiff(storage, file)) {
      return Optional.empty();
    }
    try (Tiff tiff = Tiff.open(storage, file)) {
      return tiff.range(0);
    }
  }

  @Override
  public String nameAt(long frame) {
    return FrameFiles.maskName(files.get((int) (frame - first)), clashing);
  }

  @Override
  public String scale() {
    return String.valueOf(geometry.range());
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
    return new ImageClip(stream, path, frames, geometry, from, List.copyOf(part), near, rate);
  }

  @Override
  public FrameReader outline(Storage storage, boolean timed) {
    return FrameReader.of(
        number ->
            number - first >= files.size()
                ? null
                : DecodedFrame.unread(
                    number,
                    DecodedFrame.timeOf(number, rate),
                    Storage.child(path, files.get((int) (number - first)))));
  }

  @Override
  public FrameReader reader(Storage storage, Image.Layout layout) {
    ImageDecoder decoder = new ImageDecoder(layout, geometry.range());
    return new FrameReader() {
      @Override
      public @Nullable DecodedFrame read(long number) {
        if (number - first >= files.size()) {
          return null;
        }
        String file = files.get((int) (number - first));
        String source = Storage.child(path, file);

        return DecodedFrame.read(
            number,
            DecodedFrame.timeOf(number, rate),
            source,
            nameAt(number),
            () -> decoder.decode(storage.read(source), source));
      }

      @Override
      public void close() {
        decoder.close();
      }
    };
  }
}
