package sparkrpca.codec.image;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Iterator;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.CRC32C;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;
import org.bytedeco.ffmpeg.global.avcodec;
import sparkrpca.InputException;
import sparkrpca.Internal;
import sparkrpca.Limits;
import sparkrpca.storage.Source;

/** What an image file's bytes say of it before it is decoded. Its name is never trusted. */
@Internal
public final class ImageHeader {
  private static final int BASELINE = 0xc0;
  private static final int LOSSLESS = 0xc3;
  private static final int ADOBE = 0xee;
  private static final int START_OF_SCAN = 0xda;
  private static final int END_OF_IMAGE = 0xd9;

  /** PNM and Y4M give their size as text. */
  private static final Pattern TEXT_SIZE =
      Pattern.compile("(?:P[1-6](?:\\s|#.*\\n)+|YUV4MPEG2 W)(\\d{1,9})\\s+H?(\\d{1,9})");

  private ImageHeader() {}

  static boolean isTiff(byte[] file) {
    return start(file, 4).matches("II[*+]\0|MM\0[*+]");
  }

  static boolean isGif(byte[] file) {
    return start(file, 4).equals("GIF8");
  }

  /** FFmpeg's decoder for a file that is no TIFF. */
  static int codec(byte[] file, String name) {
    String start = start(file, 12);
    if (start.startsWith("\377\330")) {
      return avcodec.AV_CODEC_ID_MJPEG;
    } else if (start.startsWith("\211PNG")) {
      return avcodec.AV_CODEC_ID_PNG;
    } else if (start.startsWith("BM")) {
      return avcodec.AV_CODEC_ID_BMP;
    } else if (isGif(file)) {
      return avcodec.AV_CODEC_ID_GIF;
    } else if (start.startsWith("RIFF") && start.endsWith("WEBP")) {
      return avcodec.AV_CODEC_ID_WEBP;
    } else if (start.matches("(?s)P[1-7]\\s.*")) {
      return avcodec.AV_CODEC_ID_PPM;
    }
    throw new InputException(
        name
            + (file.length == 0
                ? " is empty"
                : " is not a JPEG, PNG, BMP, TIFF, WebP, GIF or PNM image"));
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

  /** The data of a PNG's or WebP's first chunk of a type, whatever its case. */
  static Optional<byte[]> chunk(byte[] file, String type) {
    boolean png = start(file, 4).equals("\211PNG");
    if (!png && !start(file, 4).equals("RIFF")) {
      return Optional.empty();
    }
    // A PNG chunk is length, type, data and checksum; a WebP one type, length, data and padding.
    ByteBuffer chunks =
        ByteBuffer.wrap(file).order(png ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    for (int at = png ? 8 : 12; at <= file.length - 8; ) {
      int length = chunks.getInt(png ? at : at + 4);
      if (length < 0 || length > file.length - at - 8) {
        break;
      } else if (new String(file, png ? at + 4 : at, 4, ISO_8859_1).equalsIgnoreCase(type)) {
        return Optional.of(Arrays.copyOfRange(file, at + 8, at + 8 + length));
      }
      at += 8 + length + (png ? 4 : length % 2);
    }
    return Optional.empty();
  }

  /** Whether a file, or its start, is a PNG of several frames. */
  static boolean isAnimatedPng(byte[] file) {
    return chunk(file, "acTL")
        .filter(data -> data.length >= 4 && ByteBuffer.wrap(data).getInt() > 1)
        .isPresent();
  }

  /** Whether a file has a second picture that ImageIO can find. It closes the file. */
  static boolean hasSecondPicture(Source file, String name) {
    return size(file, name, 1).length > 0;
  }

  /** Refuses a size past the limit, which FFmpeg reports only as invalid data. */
  public static void checkSize(byte[] file, String name) {
    Matcher text = TEXT_SIZE.matcher(start(file, 200));
    int[] size =
        text.lookingAt()
            ? new int[] {Integer.parseInt(text.group(1)), Integer.parseInt(text.group(2))}
            : size(Source.of(file), name, 0);
    if (size.length > 0) {
      Limits.checkFrame(name, size[0], size[1]);
    }
  }

  static InputException undecodable(String name, Throwable cause) {
    return new InputException(
        name + " is cut off, damaged or of a kind that cannot be decoded", cause);
  }

  /** A picture's width and height from its header alone; empty if it cannot be told. */
  private static int[] size(Source file, String name, int picture) {
    try (ImageInputStream in = new SourceStream(file, name)) {
      Iterator<ImageReader> readers = ImageIO.getImageReaders(in);
      if (!readers.hasNext()) {
        return new int[0];
      }
      ImageReader reader = readers.next();
      try {
        reader.setInput(in, true, true);
        return new int[] {reader.getWidth(picture), reader.getHeight(picture)};
      } finally {
        reader.dispose();
      }
    } catch (UncheckedIOException e) {
      throw e;
    } catch (IOException | RuntimeException unreadable) {
      return new int[0];
    }
  }

  private static String start(byte[] file, int length) {
    return new String(file, 0, Math.min(file.length, length), ISO_8859_1);
  }
}
