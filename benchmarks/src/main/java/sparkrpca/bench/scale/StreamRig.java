package sparkrpca.bench.scale;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import sparkrpca.bench.Bench;
import sparkrpca.codec.Image;
import sparkrpca.codec.image.ImageEncoder;
import sparkrpca.codec.video.VideoWriter;
import sparkrpca.datasets.RenderedScene;
import sparkrpca.frames.clips.DecodedFrame;
import sparkrpca.vision.image.Interleaved;

/**
 * Cameras that deliver the rendered street as JPEG files or video segments, and the stream command
 * that watches them. A file arrives as a hard link, which costs the machine next to nothing.
 */
final class StreamRig {
  /** The launcher leaves this to whoever passes {@code --master}. */
  static final Map<String, String> LOOPBACK = Map.of("SPARK_LOCAL_IP", "127.0.0.1");

  /** The frames that a camera takes in a second. */
  static final int RATE = 25;

  private static final int QUANTISER = 26;

  private final Bench bench;
  private final int framesPerFile;
  private final Path home;
  private final List<Path> files = new ArrayList<>();

  /** A running stream command. Closing it stops it. */
  record Running(Process process) implements AutoCloseable {
    /** Throws if it has failed. */
    boolean isAlive() throws IOException {
      if (!process.isAlive() && process.exitValue() != 0) {
        throw new IOException("rpca stream exited with " + process.exitValue());
      }
      return process.isAlive();
    }

    @Override
    public void close() {
      process.destroyForcibly().onExit().orTimeout(1, TimeUnit.MINUTES).join();
    }
  }

  private StreamRig(Bench bench, String name, int framesPerFile) throws IOException {
    this.bench = bench;
    this.framesPerFile = framesPerFile;
    home = bench.scratch().resolve(name);
    Files.createDirectories(in());
    Files.createDirectory(home.resolve("originals"));
  }

  static StreamRig ofImages(Bench bench, String name, int width, int height) throws IOException {
    StreamRig rig = new StreamRig(bench, name, 1);
    for (byte[] picture : street(width, height)) {
      Files.write(rig.newOriginal(".jpg"), picture);
    }
    return rig;
  }

  /** H.264 in MP4, rendered at a quarter of the width and scaled up, which is much quicker. */
  static StreamRig ofSegments(Bench bench, String name, int width, int height, int frames)
      throws IOException {
    StreamRig rig = new StreamRig(bench, name, frames);
    RenderedScene scene = new RenderedScene(width / 4, height / 4, 1);
    for (int first = 0; first < RenderedScene.CYCLE; first += frames) {
      try (VideoWriter video = new VideoWriter(rig.newOriginal(".mp4"), width, height, QUANTISER)) {
        for (int t = 0; t < frames; t++) {
          byte[] bgr = scene.bgr(first + t);
          Image image = new Image(scene.width(), scene.height(), 3, false, false, bgr);
          video.write(image.in(Image.Layout.PLANES), (double) t / RATE);
        }
        video.finish();
      }
    }
    return rig;
  }

  /**
   * Sets when the files seem to have been written. A link has the time of its original, and the
   * stream looks into an image only if it is new, and takes a video only once it has rested.
   */
  StreamRig dated(Duration fromNow) throws IOException {
    for (Path file : files) {
      Files.setLastModifiedTime(file, FileTime.from(Instant.now().plus(fromNow)));
    }
    return this;
  }

  int framesPerFile() {
    return framesPerFile;
  }

  private Path newOriginal(String extension) {
    files.add(home.resolve("originals/" + files.size() + extension));
    return files.get(files.size() - 1);
  }

  /** One cycle of the street's traffic, as JPEG files. */
  static List<byte[]> street(int width, int height) {
    RenderedScene scene = new RenderedScene(width, height, 1);
    return IntStream.range(0, RenderedScene.CYCLE)
        .mapToObj(
            t -> ImageEncoder.jpeg(Interleaved.toFrame(width, height, 3, false, scene.bgr(t))))
        .toList();
  }

  Path in() {
    return home.resolve("in");
  }

  Path path(String name) {
    return home.resolve(name);
  }

  /** The mask of a file's last frame. */
  Path mask(int camera, int file) {
    String name =
        framesPerFile == 1 ? "" + file : DecodedFrame.nameOf((file + 1L) * framesPerFile - 1);
    return home.resolve("out/cam" + camera + "/masks/" + name + ".png");
  }

  Path addCamera(int camera) throws IOException {
    return Files.createDirectories(in().resolve("cam" + camera));
  }

  void deliver(int camera, int file) throws IOException {
    Path folder = file == 0 ? addCamera(camera) : in().resolve("cam" + camera);
    String extension = framesPerFile == 1 ? ".jpg" : ".mp4";
    Files.createLink(folder.resolve(file + extension), files.get(file % files.size()));
  }

  void deliverAll(int cameras, int filesEach) throws IOException {
    for (int camera = 0; camera < cameras; camera++) {
      for (int file = 0; file < filesEach; file++) {
        deliver(camera, file);
      }
    }
  }

  /** Starts the command on two cores' worth of tasks. */
  Running stream(String javaOptions, String... flags) throws IOException {
    List<String> command = new ArrayList<>(List.of(bench.root().resolve("rpca").toString()));
    command.addAll(List.of("stream", "in", "--out", "out", "--checkpoint", "checkpoint"));
    command.addAll(List.of("--master", "local[2]"));
    command.addAll(List.of(flags));
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(home.toFile())
            .redirectOutput(path("stream.log").toFile())
            .redirectError(ProcessBuilder.Redirect.INHERIT);
    builder.environment().putAll(LOOPBACK);
    builder.environment().put("RPCA_JAVA_OPTS", javaOptions);
    return new Running(builder.start());
  }
}
