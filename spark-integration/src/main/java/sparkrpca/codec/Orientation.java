package sparkrpca.codec;

import com.twelvemonkeys.imageio.metadata.Entry;
import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import com.twelvemonkeys.imageio.metadata.tiff.TIFFReader;
import com.twelvemonkeys.imageio.stream.ByteArrayImageInputStream;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import javax.imageio.stream.ImageInputStream;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.ffmpeg.avutil.AVFrameSideData;
import org.bytedeco.ffmpeg.global.avutil;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;

/**
 * How a stored picture is turned for display, from a phone video's matrix or a photo's EXIF: swap
 * the axes, then mirror the result.
 */
@Internal
public record Orientation(boolean swap, boolean mirrorX, boolean mirrorY) {
  static final Orientation UPRIGHT = new Orientation(false, false, false);
  private static final int MATRIX_BYTES = 9 * Integer.BYTES;
  private static final int EXIF_MARK = "Exif\0\0".length();

  public static Orientation of(AVFrame frame) {
    AVFrameSideData side = avutil.av_frame_get_side_data(frame, avutil.AV_FRAME_DATA_DISPLAYMATRIX);
    if (Ffmpeg.isNull(side) || side.size() < MATRIX_BYTES) {
      return UPRIGHT;
    }
    // The stored point (p, q) is shown at (m0 p + m3 q, m1 p + m4 q).
    IntBuffer m =
        side.data()
            .capacity(MATRIX_BYTES)
            .asByteBuffer()
            .order(ByteOrder.nativeOrder())
            .asIntBuffer();
    return Math.abs((long) m.get(1)) > Math.abs((long) m.get(0))
        ? new Orientation(true, m.get(3) < 0, m.get(1) < 0)
        : new Orientation(false, m.get(0) < 0, m.get(4) < 0);
  }

  /** From a block of EXIF data; upright if it is damaged. */
  public static Orientation ofExif(byte[] exif) {
    // Some writers keep the mark that the block has in a JPEG.
    int start = exif.length > EXIF_MARK && exif[0] == 'E' ? EXIF_MARK : 0;
    try (ImageInputStream in = new ByteArrayImageInputStream(exif, start, exif.length - start)) {
      return of(new TIFFReader().read(in).getEntryById(TIFF.TAG_ORIENTATION));
    } catch (IOException | RuntimeException damaged) {
      return UPRIGHT;
    }
  }

  /** From the orientation tag of EXIF and TIFF. */
  public static Orientation of(@Nullable Entry tag) {
    int code = tag != null && tag.getValue() instanceof Number number ? number.intValue() : 1;
    return new Orientation(
        code >= 5 && code <= 8,
        code == 2 || code == 3 || code == 6 || code == 7,
        code == 3 || code == 4 || code == 7 || code == 8);
  }

  public Image apply(Image image) {
    if (equals(UPRIGHT)) {
      return image;
    }
    int width = swap ? image.height() : image.width();
    int height = swap ? image.width() : image.height();
    int size = (image.deep() ? 2 : 1) * (image.planar() ? 1 : image.channels());
    byte[] turned = new byte[image.data().length];
    int offset = turn(image.data(), turned, 0, width, height, size);
    while (offset < turned.length) {
      offset = turn(image.data(), turned, offset, (width + 1) / 2, (height + 1) / 2, size);
    }
    return new Image(width, height, image.channels(), image.deep(), image.planar(), turned);
  }

  /** Turns one plane, given its size on display, and returns where the next begins. */
  private int turn(byte[] from, byte[] to, int offset, int width, int height, int size) {
    int at = offset;
    for (int y = 0; y < height; y++) {
      int v = mirrorY ? height - 1 - y : y;
      for (int x = 0; x < width; x++) {
        int u = mirrorX ? width - 1 - x : x;
        int source = offset + size * (swap ? u * height + v : v * width + u);
        for (int b = 0; b < size; b++) {
          to[at++] = from[source + b];
        }
      }
    }
    return at;
  }
}
