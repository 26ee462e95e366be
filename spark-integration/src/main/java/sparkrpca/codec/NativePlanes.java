package sparkrpca.codec;

import java.nio.ByteBuffer;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.ffmpeg.global.avutil;
import sparkrpca.Internal;
import sparkrpca.vision.image.Reducer;

/** Copies between FFmpeg's padded planes and an {@link Image}'s packed data. */
@Internal
public final class NativePlanes {
  private NativePlanes() {}

  static int pixelFormat(int channels, boolean deep, boolean planar) {
    if (planar) {
      return deep ? avutil.AV_PIX_FMT_YUV420P16LE : avutil.AV_PIX_FMT_YUV420P;
    } else if (channels == 1) {
      return deep ? avutil.AV_PIX_FMT_GRAY16LE : avutil.AV_PIX_FMT_GRAY8;
    }
    return deep ? avutil.AV_PIX_FMT_BGR48LE : avutil.AV_PIX_FMT_BGR24;
  }

  /** Gives the frame writable buffers of this shape, keeping those it has if they fit. */
  public static void shape(AVFrame frame, int width, int height, int format) {
    if (frame.width() != width || frame.height() != height || frame.format() != format) {
      avutil.av_frame_unref(frame);
      frame.width(width).height(height).format(format);
      Ffmpeg.check(avutil.av_frame_get_buffer(frame, 0), "allocate a frame");
    }
    Ffmpeg.check(avutil.av_frame_make_writable(frame), "allocate a frame");
  }

  static void read(AVFrame frame, Image into) {
    copy(frame, into, false);
  }

  /** The rows of a frame of luma and chroma, valid for as long as its buffers are. */
  static Reducer.Rows rows(AVFrame frame, boolean deep) {
    ByteBuffer[] planes = new ByteBuffer[3];
    int[] strides = new int[planes.length];
    for (int plane = 0; plane < planes.length; plane++) {
      int length = (deep ? 2 : 1) * side(frame.width(), plane);
      planes[plane] = buffer(frame, plane, side(frame.height(), plane), length);
      strides[plane] = frame.linesize(plane);
    }
    return (plane, y, into) -> planes[plane].get(y * strides[plane], into);
  }

  private static int side(int pixels, int plane) {
    return plane == 0 ? pixels : (pixels + 1) / 2;
  }

  private static ByteBuffer buffer(AVFrame frame, int plane, int rows, int length) {
    long bytes = (long) frame.linesize(plane) * (rows - 1) + length;
    return frame.data(plane).capacity(bytes).asByteBuffer();
  }

  public static void write(Image image, AVFrame into) {
    shape(
        into,
        image.width(),
        image.height(),
        pixelFormat(image.channels(), image.deep(), image.planar()));
    into.color_range(avutil.AVCOL_RANGE_JPEG);
    copy(into, image, true);
  }

  private static void copy(AVFrame frame, Image image, boolean toNative) {
    int size = (image.deep() ? 2 : 1) * (image.planar() ? 1 : image.channels());
    int at = 0;
    for (int plane = 0; plane < (image.planar() ? 3 : 1); plane++) {
      int length = size * side(image.width(), plane);
      int rows = side(image.height(), plane);
      int stride = frame.linesize(plane);
      ByteBuffer buffer = buffer(frame, plane, rows, length);
      for (int row = 0; row < rows; row++, at += length) {
        if (toNative) {
          buffer.put(row * stride, image.data(), at, length);
        } else {
          buffer.get(row * stride, image.data(), at, length);
        }
      }
    }
  }
}
