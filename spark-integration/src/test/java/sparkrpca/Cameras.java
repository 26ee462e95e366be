package sparkrpca;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import sparkrpca.codec.Image;
import sparkrpca.codec.image.ImageEncoder;
import sparkrpca.codec.video.VideoWriter;
import sparkrpca.datasets.RenderedScene;
import sparkrpca.vision.Frame;
import sparkrpca.vision.image.Interleaved;

/** Small cameras for tests of streams: a rendered street as frames, image files and videos. */
public final class Cameras {
  public static final int WIDTH = 96;
  public static final int HEIGHT = 72;
  public static final RenderedScene SCENE = new RenderedScene(WIDTH, HEIGHT, 1);

  private Cameras() {}

  public static Frame frame(int number) {
    return Interleaved.toFrame(WIDTH, HEIGHT, 3, false, SCENE.bgr(number));
  }

  public static byte[] jpeg(int number) {
    return ImageEncoder.jpeg(frame(number));
  }

  /** Writes {@code frame<number>.jpg} for the numbers from {@code from} up to {@code to}. */
  public static void writeImages(Path folder, int from, int to) throws IOException {
    for (int number = from; number < to; number++) {
      write(folder.resolve("frame" + number + ".jpg"), jpeg(number));
    }
  }

  /** Writes those frames at 25 a second, as a file that was finished a minute ago. */
  public static Path writeVideo(Path file, int from, int to) throws IOException {
    Files.createDirectories(file.getParent());
    try (VideoWriter video = new VideoWriter(file, WIDTH, HEIGHT, 20)) {
      for (int number = from; number < to; number++) {
        video.write(Image.planesOf(frame(number)), (number - from) / 25.0);
      }
      video.finish();
    }
    return age(file, Duration.ofMinutes(1));
  }

  public static Path write(Path file, byte[] bytes) throws IOException {
    Files.createDirectories(file.getParent());
    return Files.write(file, bytes);
  }

  /** Makes a file look as if it was last written this long ago. */
  public static Path age(Path file, Duration age) throws IOException {
    return Files.setLastModifiedTime(file, FileTime.from(Instant.now().minus(age)));
  }
}
