package sparkrpca.codec;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Iterator;
import java.util.zip.CRC32C;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;
import org.bytedeco.ffmpeg.global.avcodec;
import sparkrpca.InputException;
import sparkrpca.Limits;

/** What an image file's bytes say of it before it is decoded. Its name is never trusted. */
final class ImageHeader {
  private static final int BASELINE = 0xc0;
  private static final int LOSSLESS = 0xc3;
  private static final int ADOBE = 0xee;
  private static final int START_OF_SCAN = 0xda;
  private static final int END_OF_IMAGE = 0xd9;

  private ImageHeader() {}

  static int codec(byte[] file, String name) {
    String start = new String(file, 0, Math.min(file.length, 12), ISO_8859_1);
    if (start.startsWith("\377\330")) {
      return avcodec.AV_CODEC_ID_MJPEG;
    } else if (start.startsWith("\211PNG")) {
      return avcodec.AV_CODEC_ID_PNG;
    } else if (start.startsWith("BM")) {
      return avcodec.AV_CODEC_ID_BMP;
    } else if (start.startsWith("II*\0") || start.startsWith("MM\0*")) {
      return avcodec.AV_CODEC_ID_TIFF;
    } else if (start.startsWith("RIFF") && start.endsWith("WEBP")) {
      return avcodec.AV_CODEC_ID_WEBP;
    } else if (start.matches("(?s)P[1-7]\\s.*")) {
      return avcodec.AV_CODEC_ID_PPM;
    }
    throw new InputException(
        name
            + (file.length == 0
                ? " is empty"
                : " is not a JPEG, PNG, BMP, TIFF, WebP or PNM image"));
  }

  /** What a JPEG's markers say. */
  record Jpeg(long make, boolean ends) {}

  /**
   * Walks a JPEG's markers. Files of one make have the same markers in the same order, and the same
   * size and sampling. The end marker of an embedded thumbnail does not count as the end.
   */
  static Jpeg jpeg(byte[] file) {
    CRC32C make = new CRC32C();
    int at = 2;
    while (at + 3 < file.length && file[at] == -1 && (file[at + 1] & 0xff) != START_OF_SCAN) {
      int marker = file[at + 1] & 0xff;
      int length = marker == 0xff ? 1 : 2 + ((file[at + 2] & 0xff) << 8 | (file[at + 3] & 0xff));
      boolean layout = marker == ADOBE || (marker >= BASELINE && marker <= LOSSLESS);
      make.update(file, at, Math.min(layout ? length : 2, file.length - at));
      at += length;
    }
    int end = file.length - 2;
    while (end >= at && !(file[end] == -1 && (file[end + 1] & 0xff) == END_OF_IMAGE)) {
      end--;
    }
    return new Jpeg(make.getValue(), end >= at);
  }

  /** Refuses a stack of equal pictures in one TIFF, of which FFmpeg would give only the first. */
  static void checkSinglePage(byte[] file, String name) {
    if (file.length < 8) {
      return;
    }
    ByteBuffer tiff =
        ByteBuffer.wrap(file)
            .order(file[0] == 'I' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
    long directory = Integer.toUnsignedLong(tiff.getInt(4));
    if (directory + 2 > file.length) {
      return;
    }
    long link = directory + 2 + 12L * Short.toUnsignedInt(tiff.getShort((int) directory));
    if (link + 4 <= file.length && tiff.getInt((int) link) != 0) {
      int[] first = size(file, 0);
      if (first.length > 0 && Arrays.equals(first, size(file, 1))) {
        throw new InputException(name + " holds several pages; save each frame as its own file");
      }
    }
  }

  /** Refuses a size past the limit, which FFmpeg reports only as invalid data. */
  static void checkSize(byte[] file, String name) {
    int[] size = size(file, 0);
    if (size.length > 0) {
      Limits.checkFrame(name, size[0], size[1]);
    }
  }

  /** A page's width and height from the header alone; empty if it cannot be told. */
  private static int[] size(byte[] file, int page) {
    try (ImageInputStream in = new MemoryCacheImageInputStream(new ByteArrayInputStream(file))) {
      Iterator<ImageReader> readers = ImageIO.getImageReaders(in);
      if (!readers.hasNext()) {
        return new int[0];
      }
      ImageReader reader = readers.next();
      try {
        reader.setInput(in, true, true);
        return new int[] {reader.getWidth(page), reader.getHeight(page)};
      } finally {
        reader.dispose();
      }
    } catch (IOException | RuntimeException unreadable) {
      return new int[0];
    }
  }
}
