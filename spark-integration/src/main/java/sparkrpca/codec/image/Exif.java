package sparkrpca.codec.image;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.twelvemonkeys.imageio.metadata.Directory;
import com.twelvemonkeys.imageio.metadata.Entry;
import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import com.twelvemonkeys.imageio.metadata.tiff.TIFFReader;
import com.twelvemonkeys.imageio.stream.ByteArrayImageInputStream;
import java.io.IOException;
import javax.imageio.stream.ImageInputStream;
import sparkrpca.Internal;
import sparkrpca.storage.Storage;

/** When a photograph says that it was taken. */
@Internal
public final class Exif {
  private static final String JPEG_MARK = "Exif\0\0";
  private static final int EXIF_DIRECTORY = 0x8769;
  private static final int TAKEN = 0x9003;
  private static final int TAKEN_OFFSET = 0x9011;
  private static final int TAKEN_FRACTION = 0x9291;

  private Exif() {}

  /** The time as in {@code 2025:03:14 23:57:00.25+01:00}, as far as stated; empty if it is not. */
  public static String taken(Storage storage, String path) {
    byte[] start = SourceStream.start(storage, path);
    boolean tiff = ImageHeader.isTiff(start);
    byte[] block = tiff ? start : ImageHeader.chunk(start, "exif").orElse(start);
    int mark = tiff ? -1 : new String(block, ISO_8859_1).indexOf(JPEG_MARK);
    int from = mark < 0 ? 0 : mark + JPEG_MARK.length();
    try (ImageInputStream in = new ByteArrayImageInputStream(block, from, block.length - from)) {
      Directory main = new TIFFReader().read(in);
      Entry inner = main.getEntryById(EXIF_DIRECTORY);
      Directory exif = inner != null && inner.getValue() instanceof Directory found ? found : main;
      String taken = text(exif, TAKEN);
      if (taken.isEmpty()) {
        // Simple cameras write only this tag. In a TIFF it is when a program saved the file.
        return tiff ? "" : text(main, TIFF.TAG_DATE_TIME);
      }
      String fraction = text(exif, TAKEN_FRACTION);
      String offset = text(exif, TAKEN_OFFSET);
      return taken
          + (fraction.matches("\\d{1,9}") ? "." + fraction : "")
          + (offset.matches("[+-]\\d\\d:\\d\\d") ? offset : "");
    } catch (IOException | RuntimeException absentOrDamaged) {
      return "";
    }
  }

  private static String text(Directory directory, int tag) {
    Entry entry = directory.getEntryById(tag);
    return entry != null && entry.getValue() instanceof String text ? text.trim() : "";
  }
}
