package sparkrpca.codec;

import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.ffmpeg.avutil.AVPixFmtDescriptor;
import org.bytedeco.ffmpeg.global.avutil;
import org.bytedeco.ffmpeg.global.swscale;
import org.bytedeco.ffmpeg.swscale.SwsContext;
import org.jspecify.annotations.Nullable;
import sparkrpca.InputException;
import sparkrpca.Internal;
import sparkrpca.Limits;
import sparkrpca.vision.Frame;
import sparkrpca.vision.image.Reducer;
import sparkrpca.vision.image.WorkingSize;

/** Brings whatever a decoder gives to an upright {@link Image} in full range and JPEG's colours. */
@Internal
public final class Converter implements AutoCloseable {
  private final Image.Layout layout;
  private final SwsContext scaler = swscale.sws_alloc_context();
  private final AVFrame converted = avutil.av_frame_alloc();

  public Converter(Image.Layout layout) {
    this.layout = layout;
    scaler.flags(
        !layout.planar()
            ? swscale.SWS_BILINEAR | swscale.SWS_ACCURATE_RND | swscale.SWS_FULL_CHR_H_INT
            : swscale.SWS_AREA);
  }

  public Image convert(AVFrame frame, String name) {
    return convert(frame, Orientation.of(frame), name);
  }

  public Image convert(AVFrame frame, Orientation orientation, String name) {
    int width = frame.width();
    int height = frame.height();
    Limits.checkFrame(name, width, height);
    AVPixFmtDescriptor format = avutil.av_pix_fmt_desc_get(frame.format());
    if ((format.flags() & avutil.AV_PIX_FMT_FLAG_FLOAT) != 0) {
      throw new InputException(name + " holds floating-point values; save it with 8 or 16 bits");
    }
    boolean rgb = (format.flags() & (avutil.AV_PIX_FMT_FLAG_RGB | avutil.AV_PIX_FMT_FLAG_PAL)) != 0;
    int channels = rgb || format.nb_components() > 2 ? 3 : 1;
    boolean deep = format.comp(0).depth() > Byte.SIZE;
    // swscale gives wrong values on its own way from deep luma and chroma to BGR.
    boolean planar = channels == 3 && !rgb && (deep || layout.planar());
    int bytes =
        planar
            ? Frame.byteCount(width, height, true, deep)
            : width * height * channels * (deep ? 2 : 1);
    Image.checkHeap(name, width, height, bytes);

    int wanted = NativePlanes.pixelFormat(channels, deep, planar);
    VideoColours colours = VideoColours.of(frame);
    AVFrame ready = isReady(frame, wanted) ? frame : scale(frame, wanted, planar, name);
    WorkingSize size = planar ? reduction(width, height, orientation) : null;
    Image image;
    if (size == null) {
      image = new Image(width, height, channels, deep, planar, new byte[bytes]);
      NativePlanes.read(ready, image);
    } else {
      byte[] reduced = Reducer.reduce(NativePlanes.rows(ready, deep), true, deep, size).data();
      image = new Image(size.width(), size.height(), channels, deep, true, reduced, size);
    }
    if (planar) {
      colours.toJpeg(image);
    }
    return orientation.apply(image).in(layout);
  }

  /** The size to reduce to before all else, if any. The padding would turn with a picture. */
  private @Nullable WorkingSize reduction(int width, int height, Orientation orientation) {
    Integer setting = layout.workingSize();
    if (setting == null || !orientation.equals(Orientation.UPRIGHT)) {
      return null;
    }
    WorkingSize size = WorkingSize.of(width, height, true, setting);
    return size.factor() > 1 ? size : null;
  }

  private static boolean isReady(AVFrame frame, int wanted) {
    boolean same =
        frame.format() == wanted
            || (frame.format() == avutil.AV_PIX_FMT_YUVJ420P
                && wanted == avutil.AV_PIX_FMT_YUV420P);
    // Some decoders store a picture bottom-up, with a negative stride.
    return same && frame.linesize(0) > 0;
  }

  private AVFrame scale(AVFrame frame, int format, boolean planar, String name) {
    NativePlanes.shape(converted, frame.width(), frame.height(), format);
    // Planes keep their range and matrix here. Gamut, transfer curve and fields are never changed.
    converted.color_range(planar ? frame.color_range() : avutil.AVCOL_RANGE_JPEG);
    converted.colorspace(planar ? matrix(frame) : avutil.AVCOL_SPC_RGB);
    frame
        .colorspace(matrix(frame))
        .color_primaries(avutil.AVCOL_PRI_UNSPECIFIED)
        .color_trc(avutil.AVCOL_TRC_UNSPECIFIED)
        .chroma_location(avutil.AVCHROMA_LOC_UNSPECIFIED)
        .flags(frame.flags() & ~AVFrame.AV_FRAME_FLAG_INTERLACED);
    int code = swscale.sws_scale_frame(scaler, converted, frame);
    if (code < 0) {
      throw new InputException(
          name + " has a pixel format that cannot be converted: " + Ffmpeg.describe(code));
    }
    return converted;
  }

  /** swscale refuses the rarer matrices outright. */
  private static int matrix(AVFrame frame) {
    return switch (frame.colorspace()) {
      case avutil.AVCOL_SPC_BT709, avutil.AVCOL_SPC_BT2020_NCL, avutil.AVCOL_SPC_SMPTE240M ->
          frame.colorspace();
      default -> avutil.AVCOL_SPC_BT470BG;
    };
  }

  @Override
  public void close() {
    swscale.sws_freeContext(scaler);
    avutil.av_frame_free(converted);
  }
}
