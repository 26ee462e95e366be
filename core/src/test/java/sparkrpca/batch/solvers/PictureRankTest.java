package sparkrpca.batch.solvers;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sparkrpca.batch.BatchSettings;
import sparkrpca.batch.Decomposition;
import sparkrpca.batch.Solver;

class PictureRankTest {
  private static final int SIDE = 32;
  private static final int PIXELS = SIDE * SIDE;

  /** A picture under some broad, smooth modes of light. */
  private static double[][] backgrounds(int frames, int modes) {
    SplittableRandom random = new SplittableRandom(1);
    double[][] backgrounds = new double[frames][PIXELS];
    for (double[] background : backgrounds) {
      Arrays.setAll(background, i -> 120 + 40 * Math.sin(i % SIDE / 3.0 + i / 100.0));
      for (int mode = 1; mode <= modes; mode++) {
        double strength = 10 * random.nextGaussian();
        for (int i = 0; i < PIXELS; i++) {
          background[i] += strength * Math.cos(Math.PI * mode * i / PIXELS);
        }
      }
    }
    return backgrounds;
  }

  /** Adds noise, and faint things that stand at three places, each in a third of the frames. */
  private static double[][] filmed(double[][] backgrounds) {
    SplittableRandom random = new SplittableRandom(2);
    double[][] frames = new double[backgrounds.length][PIXELS];
    for (int t = 0; t < frames.length; t++) {
      double[] background = backgrounds[t];
      Arrays.setAll(frames[t], i -> background[i] + random.nextGaussian());
      for (int place = 0; place < 3; place++) {
        double contrast = random.nextInt(3) == 0 ? 8 : 0;
        for (int i = 0; i < 40; i++) {
          frames[t][(10 * place + i / 5) * SIDE + 10 * place + i % 5] += contrast;
        }
      }
    }
    return frames;
  }

  @ParameterizedTest
  @CsvSource({
    "RAIRLS, 120, 0",
    "RAIRLS, 120, 2",
    "RAIRLS, 120, 5",
    "PCP, 120, 1",
    "RAIRLS, 1030, 1"
  })
  void theRankCountsTheLightAndNotWhatLingers(Solver solver, int frames, int modes) {
    double[][] truth = backgrounds(frames, modes);
    BatchSettings settings = BatchSettings.DEFAULTS.withSolver(solver);
    Decomposition chosen = Decomposition.of(filmed(truth), settings);
    Decomposition unchecked = Decomposition.of(filmed(truth), settings.withMaxRank(20));

    assertThat(chosen.subspace().rank()).isEqualTo(1 + modes);
    assertThat(unchecked.subspace().rank()).isGreaterThan(1 + modes);
    assertThat(error(chosen, truth)).isLessThan(error(unchecked, truth) / 2);
  }

  @Test
  void samplesThatAreNoPicturesKeepTheirNarrowComponents() {
    double[][] shuffled = filmed(backgrounds(120, 0));
    for (double[] sample : shuffled) {
      double[] frame = sample.clone();
      Arrays.setAll(sample, i -> frame[(i * (2 * i + 397)) % PIXELS]);
    }

    assertThat(Decomposition.of(shuffled, BatchSettings.DEFAULTS).subspace().rank()).isEqualTo(4);
  }

  private static double error(Decomposition parts, double[][] truth) {
    double[][] found = parts.lowRank();
    return Math.sqrt(
        IntStream.range(0, truth.length * PIXELS)
            .mapToDouble(
                e -> Math.pow(found[e / PIXELS][e % PIXELS] - truth[e / PIXELS][e % PIXELS], 2))
            .average()
            .orElseThrow());
  }
}
