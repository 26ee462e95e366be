package sparkrpca.frames.watch;

import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import sparkrpca.InputException;
import sparkrpca.codec.Image;
import sparkrpca.codec.image.ImageDecoder;
import sparkrpca.codec.video.VideoIndex;
import sparkrpca.frames.inputs.FrameFiles;
import sparkrpca.frames.inputs.Skipped;
import sparkrpca.storage.Entry;
import sparkrpca.storage.Source;
import sparkrpca.storage.Storage;

/**
 * A look inside an arriving file, which a task takes for the driver.
 *
 * @param measure whether an image is to be decoded for its size, even if its end marker is there
 */
record Inspection(Entry file, boolean measure) implements Serializable {
  private static final byte[] JPEG_END = {(byte) 0xff, (byte) 0xd9};
  private static final byte[] PNG_END = {'I', 'E', 'N', 'D', (byte) 0xae, 0x42, 0x60, (byte) 0x82};

  /**
   * What the file holds.
   *
   * @param whole whether nothing is missing from its end
   * @param pixelBytes the size of an image's pixels: 0 if it does not decode, -1 if not tried
   * @param index of a video; null if it cannot be read at all
   * @param problem what is wrong with a video or with its end, if anything
   */
  record Result(
      boolean whole, long pixelBytes, @Nullable VideoIndex index, @Nullable String problem)
      implements Serializable {}

  boolean isVideo() {
    return FrameFiles.isVideo(file.name());
  }

  /** With the frames a second of raw video that states none, or 0. */
  Result run(Storage storage, double rate) {
    return isVideo() ? scan(storage, rate) : lookAtImage(storage);
  }

  private Result scan(Storage storage, double rate) {
    try {
      VideoIndex index = VideoIndex.scan(storage, file.path(), rate).counted(storage);
      return new Result(index.damage() == null, 0, index, index.damage());
    } catch (InputException | UncheckedIOException e) {
      return new Result(false, 0, null, Skipped.because(file.path(), e).reason());
    }
  }

  /** An image is whole if it has its end marker or decodes, and has not grown since its listing. */
  private Result lookAtImage(Storage storage) {
    try {
      if (!measure && hasEndMarker(storage)) {
        return new Result(true, -1, null, null);
      }
      byte[] bytes = storage.read(file.path());
      try (ImageDecoder decoder = new ImageDecoder(Image.Layout.BGR)) {
        long pixelBytes = decoder.decode(bytes, file.path()).data().length;
        return new Result(bytes.length == file.length(), pixelBytes, null, null);
      }
    } catch (InputException | UncheckedIOException unreadable) {
      return new Result(measure && hasEndMarker(storage), 0, null, null);
    }
  }

  private boolean hasEndMarker(Storage storage) {
    byte[] tail = new byte[PNG_END.length];
    try (Source source = storage.open(file.path())) {
      return file.length() > tail.length
          && source.read(file.length() - tail.length, tail, 0, tail.length) == tail.length
          && (Arrays.equals(tail, PNG_END)
              || Arrays.equals(tail, tail.length - 2, tail.length, JPEG_END, 0, 2));
    } catch (IOException | UncheckedIOException unreadable) {
      return false;
    }
  }
}
