package sparkrpca.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import org.bytedeco.ffmpeg.avutil.AVRational;
import org.bytedeco.ffmpeg.global.avutil;
import org.bytedeco.javacpp.Pointer;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;

/** Loads FFmpeg and turns its error codes into words. Its contexts each belong to one thread. */
@Internal
public final class Ffmpeg {
  private Ffmpeg() {}

  /** Loads the native libraries, or says how to get them. */
  public static void load() {
    try {
      avutil.av_log_set_level(avutil.AV_LOG_QUIET);
    } catch (LinkageError e) {
      throw new UnsupportedOperationException(
          "FFmpeg's libraries for %s on %s cannot be loaded; build with -Dffmpeg.platform=..., or add org.bytedeco:ffmpeg and javacpp with that classifier"
              .formatted(System.getProperty("os.name"), System.getProperty("os.arch")),
          e);
    }
  }

  public static String describe(int code) {
    byte[] text = new byte[128];
    avutil.av_strerror(code, text, text.length);
    return new String(text, UTF_8).trim();
  }

  /** For calls whose failure is not the input's fault. */
  public static void check(int code, String what) {
    if (code < 0) {
      throw new IllegalStateException("FFmpeg could not " + what + ": " + describe(code));
    }
  }

  static boolean isNull(@Nullable Pointer pointer) {
    return pointer == null || pointer.isNull();
  }

  public static double toDouble(AVRational fraction) {
    return fraction.den() == 0 ? 0 : (double) fraction.num() / fraction.den();
  }
}
