package sparkrpca.bench.scale;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import sparkrpca.bench.Bench;
import sparkrpca.codec.image.ImageEncoder;
import sparkrpca.datasets.RenderedScene;
import sparkrpca.vision.image.Interleaved;

/**
 * Cameras that deliver the rendered street as JPEG files, and the stream command that watches them.
 * A frame arrives as a hard link, which costs the machine next to nothing.
 */
final class StreamRig {
  /** The launcher leaves this to whoever passes {@code --master}. */
  static final Map<String, String> LOOPBACK = Map.of("SPARK_LOCAL_IP", "127.0.0.1");

  private final Bench bench;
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

  StreamRig(Bench bench, String name, List<byte[]> pictures) throws IOException {
    this.bench = bench;
    home = bench.scratch().resolve(name);
    Files.createDirectories(in());
    Path originals = Files.createDirectory(home.resolve("originals"));
    for (byte[] picture : pictures) {
      files.add(Files.write(originals.resolve(files.size() + ".jpg"), picture));
    }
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

  Path mask(int camera, int frame) {
    return home.resolve("out/cam" + camera + "/masks/" + frame + ".png");
  }

  void deliver(int camera, int frame) throws IOException {
    Path folder = in().resolve("cam" + camera);
    if (frame == 0) {
      Files.createDirectory(folder);
    }
    Files.createLink(folder.resolve(frame + ".jpg"), files.get(frame % files.size()));
  }

  void deliverAll(int cameras, int frames) throws IOException {
    for (int camera = 0; camera < cameras; camera++) {
      for (int frame = 0; frame < frames; frame++) {
        deliver(camera, frame);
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
