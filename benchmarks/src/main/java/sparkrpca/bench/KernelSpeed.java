package sparkrpca.bench;

import static sparkrpca.bench.MarkdownTable.fixed;

import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;
import sparkrpca.linalg.Kernels;
import sparkrpca.vision.Frame;
import sparkrpca.vision.Separator;
import sparkrpca.vision.SeparatorSettings;

/** The Vector API kernels against their scalar twins under JMH, on a 320 x 240 colour frame. */
public class KernelSpeed {
  private static final int LENGTH = 320 * 240 * 3 / 2;

  /** A basis of four columns and a sample. */
  @State(Scope.Thread)
  public static class Vectors {
    final float[][] columns = new float[4][LENGTH];
    final double[] coefficients = {0.5, -0.25, 0.125, 1};
    final float[] out = new float[LENGTH];

    public Vectors() {
      SplittableRandom random = new SplittableRandom(1);
      for (float[] column : columns) {
        for (int i = 0; i < LENGTH; i++) {
          column[i] = random.nextFloat();
        }
      }
    }
  }

  /** A separator that meets the rendered scene again and again. */
  @State(Scope.Thread)
  public static class Video {
    final List<Frame> frames = Footage.rendered(320, 240, 1).frames();
    final Separator separator = new Separator(SeparatorSettings.DEFAULTS);
    int next;

    /** Vector code is slow until it is compiled, which takes longer than a timed warm-up. */
    @Setup
    public void warmUp() {
      for (int cycle = 0; cycle < 10; cycle++) {
        frames.forEach(separator::next);
      }
    }
  }

  @Benchmark
  public double dot(Vectors v) {
    return Kernels.BEST.dot(v.columns[0], v.columns[1]);
  }

  @Benchmark
  public float[] clip(Vectors v) {
    Kernels.BEST.clip(v.columns[0], 0.5f, v.out);
    return v.out;
  }

  @Benchmark
  public float[] combine(Vectors v) {
    Kernels.BEST.combine(v.columns, v.coefficients, v.out);
    return v.out;
  }

  @Benchmark
  public byte[] wholeSeparator(Video video) {
    return video.separator.next(video.frames.get(video.next++ % video.frames.size())).mask();
  }

  static void run(Bench unused) throws RunnerException {
    Map<String, Double> scalar = microseconds(false);
    MarkdownTable table =
        new MarkdownTable(
            "Microseconds a call (JMH)", "kernel", "vector", "scalar", "scalar / vector");
    microseconds(true)
        .forEach(
            (name, vector) -> {
              double plain = scalar.getOrDefault(name, Double.NaN);
              table.row(name, fixed(vector, 1), fixed(plain, 1), fixed(plain / vector, 1));
            });
    table.print();
  }

  private static Map<String, Double> microseconds(boolean simd) throws RunnerException {
    OptionsBuilder options = new OptionsBuilder();
    options
        .include(KernelSpeed.class.getName())
        .mode(Mode.AverageTime)
        .timeUnit(TimeUnit.MICROSECONDS)
        .forks(1)
        .jvmArgsAppend("-Dsparkrpca.simd=" + simd)
        .warmupIterations(3)
        .warmupTime(TimeValue.seconds(1))
        .measurementIterations(2)
        .measurementTime(TimeValue.milliseconds(500))
        .shouldFailOnError(true)
        .verbosity(VerboseMode.SILENT);
    Map<String, Double> times = new TreeMap<>();
    for (RunResult result : new Runner(options.build()).run()) {
      String name = result.getParams().getBenchmark();
      times.put(name.substring(name.lastIndexOf('.') + 1), result.getPrimaryResult().getScore());
    }
    return times;
  }
}
