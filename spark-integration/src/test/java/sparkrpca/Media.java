package sparkrpca;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaSparkContext;
import sparkrpca.codec.Image;
import sparkrpca.codec.image.ImageEncoder;
import sparkrpca.datasets.RenderedScene;
import sparkrpca.frames.clock.ClockSettings;
import sparkrpca.frames.inputs.Inputs;
import sparkrpca.frames.recordings.Footage;
import sparkrpca.frames.recordings.FootageSettings;
import sparkrpca.storage.Storage;

/** Test footage. dev/make-test-media makes the files, and says what they show. */
public final class Media {
  public static final Storage LOCAL = new Storage(new Configuration(false));

  private Media() {}

  /** The number that a frame of a counting video shows, once stretched to full range. */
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

  /** Files and folders as scan understands them. */
  public static Footage footage(ClockSettings clock, Object... paths) {
    return Footage.open(
        () -> JavaSparkContext.fromSparkContext(SharedSpark.session().sparkContext()),
        LOCAL,
        Inputs.list(LOCAL, Stream.of(paths).map(Object::toString).toList(), Set.of()),
        Set.of(),
        new FootageSettings(FootageSettings.Joining.STREAM, clock, 0, false));
  }
}
