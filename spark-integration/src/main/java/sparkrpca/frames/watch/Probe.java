package sparkrpca.frames.watch;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sparkrpca.InputException;
import sparkrpca.Internal;
import sparkrpca.codec.Image;
import sparkrpca.codec.image.ImageDecoder;
import sparkrpca.codec.video.VideoIndex;
import sparkrpca.codec.video.VideoReader;
import sparkrpca.frames.inputs.Skipped;
import sparkrpca.storage.Entry;
import sparkrpca.storage.Source;
import sparkrpca.storage.Storage;

/** The driver's looks inside arriving files. What is costly is kept until the file changes. */
@Internal
public final class Probe {
  private static final byte[] JPEG_END = {(byte) 0xff, (byte) 0xd9};
  private static final byte[] PNG_END = {'I', 'E', 'N', 'D', (byte) 0xae, 0x42, 0x60, (byte) 0x82};

  private final Storage storage;
  private final double rate;
  private final Map<Entry, Video> videos = new HashMap<>();
  private final Map<Entry, Long> imageBytes = new HashMap<>();

  /**
   * A video file.
   *
   * @param index null if it cannot be read at all
   * @param problem what is wrong with it or with its end, if anything
   */
  record Video(@Nullable VideoIndex index, double seconds, @Nullable String problem) {}

  /** With the frames a second of raw video that states none, or 0. */
  public Probe(Storage storage, double rate) {
    this.rate = rate;
    this.storage = storage;
  }

  /** Whether an image has its end marker or, failing that, decodes. */
  boolean isWhole(Entry image) {
    return (!imageBytes.containsKey(image) && hasEndMarker(image)) || decodedBytes(image) > 0;
  }

  /** The size of an image's pixels, or 0 if it does not decode. */
  long decodedBytes(Entry image) {
    return imageBytes.computeIfAbsent(image, this::decode);
  }

  Video video(Entry file) {
    return videos.computeIfAbsent(file, this::scan);
  }

  /** The index of a video, which a replayed micro-batch needs again. */
  public VideoIndex index(String path) {
    return storage
        .stat(path)
        .map(file -> video(file).index())
        .orElseThrow(() -> new InputException(path + " is gone or can no longer be read"));
  }

  /** Forgets all files but these. */
  void retain(Set<Entry> files) {
    videos.keySet().retainAll(files);
    imageBytes.keySet().retainAll(files);
  }

  private boolean hasEndMarker(Entry image) {
    byte[] tail = new byte[PNG_END.length];
    try (Source source = storage.open(image.path())) {
      return image.length() > tail.length
          && source.read(image.length() - tail.length, tail, 0, tail.length) == tail.length
          && (Arrays.equals(tail, PNG_END)
              || Arrays.equals(tail, tail.length - 2, tail.length, JPEG_END, 0, 2));
    } catch (IOException | UncheckedIOException unreadable) {
      return false;
    }
  }

  private long decode(Entry image) {
    try (ImageDecoder decoder = new ImageDecoder(Image.Layout.BGR)) {
      return decoder.decode(storage.read(image.path()), image.path()).data().length;
    } catch (InputException | UncheckedIOException unreadable) {
      return 0;
    }
  }

  private Video scan(Entry file) {
    try {
      VideoIndex index = VideoIndex.scan(storage, file.path(), rate).counted(storage);
      return new Video(index, seconds(index), index.damage());
    } catch (InputException | UncheckedIOException e) {
      return new Video(null, 0, Skipped.because(file.path(), e).reason());
    }
  }

  /** The last frame is taken to last as long as the others do on average. */
  private double seconds(VideoIndex index) {
    try (VideoReader reader = new VideoReader(storage, index, Image.Layout.PLANES)) {
      reader.moveTo(index.frames() - 1);
      return reader.time() * index.frames() / Math.max(1, index.frames() - 1);
    }
  }
}
