package sparkrpca;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.bytedeco.ffmpeg.ffmpeg;
import org.bytedeco.javacpp.Loader;
import sparkrpca.codec.Image;
import sparkrpca.codec.ImageEncoder;
import sparkrpca.datasets.RenderedScene;
import sparkrpca.storage.Storage;

/** Test footage, made by the ffmpeg program that comes with its libraries. */
public final class Media {
  public static final Storage LOCAL = new Storage(new Configuration(false));

  private Media() {}

  /** Runs ffmpeg with arguments split at spaces, and returns the file that it wrote. */
  public static Path ffmpeg(String arguments, Path output)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(List.of(Loader.load(ffmpeg.class), "-v", "error", "-y"));
    command.addAll(List.of(arguments.split(" ", -1)));
    command.add(output.getFileName().toString());
    Process process =
        new ProcessBuilder(command)
            .directory(output.getParent().toFile())
            .redirectErrorStream(true)
            .start();
    String printed = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(printed).isZero();
    return output;
  }

  /** Arguments for a 32 x 32 input at 25 frames a second whose frames show their own numbers. */
  public static String counting(int frames) {
    return "-f lavfi -i color=s=32x32:r=25,format=yuv420p,trim=end_frame="
        + frames
        + ",geq=lum='if(lt(X,16),32+12*mod(N,16),32+12*floor(N/16))':cb=128:cr=128";
  }

  /** The number that a frame of {@link #counting} shows, once stretched to full range. */
  public static long shownNumber(Image image) {
    byte[] luma = image.toFrame().data();
    int row = 16 * image.width();
    return digit(luma[row + 6]) + 16 * digit(luma[row + 25]);
  }

  private static long digit(byte luma) {
    return Math.round((16 + (luma & 0xff) * 219.0 / 255 - 32) / 12);
  }

  /** Copies a file of the test resources' media folder. */
  public static Path copy(String name, Path folder) throws IOException {
    try (InputStream in = Media.class.getResourceAsStream("/media/" + name)) {
      return Files.write(folder.resolve(name), in.readAllBytes());
    }
  }

  /** A frame of a scene as a PNG file. */
  public static byte[] png(RenderedScene scene, int frame) {
    return ImageEncoder.png(
        new Image(scene.width(), scene.height(), 3, false, false, scene.bgr(frame)).toFrame());
  }
}
