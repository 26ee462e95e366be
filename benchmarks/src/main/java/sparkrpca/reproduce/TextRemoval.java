package sparkrpca.reproduce;

import static sparkrpca.bench.MarkdownTable.fixed;

import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.image.BufferedImage;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import sparkrpca.batch.BatchSettings;
import sparkrpca.batch.Decomposition;
import sparkrpca.batch.Solver;
import sparkrpca.bench.MarkdownTable;
import sparkrpca.datasets.LetterSimulation.Sample;
import sparkrpca.datasets.MaskScore;
import sparkrpca.reproduce.support.Plot;
import sparkrpca.reproduce.support.Run;

/** The RAIRLS paper's text removal (its section 5.2), on a generated picture of rank 10. */
final class TextRemoval {
  private static final int SIZE = 256;
  private static final int RANK = 10;
  private static final List<String> LINES =
      List.of(
          "Robust principal",
          "components split a",
          "picture into what",
          "repeats across rows",
          "and the few pixels",
          "that do not fit in.");

  private TextRemoval() {}

  static void run(Run run) {
    float[] clean = plaid();
    byte[] text = text();
    float[] written = new float[clean.length];
    double[][] rows = new double[SIZE][SIZE];
    for (int i = 0; i < written.length; i++) {
      written[i] = text[i] != 0 ? 255 : clean[i];
      rows[i / SIZE][i % SIZE] = written[i];
    }
    MarkdownTable table =
        new MarkdownTable(
            "Text removal from a 256 x 256 picture of rank 10",
            "method",
            "rank",
            "relative error",
            "F of the text");
    List<float[]> pictures = new ArrayList<>(List.of(written));
    List<float[]> masks = new ArrayList<>(List.of(clean));
    for (Solver solver : Solver.values()) {
      Decomposition parts =
          Decomposition.of(rows, BatchSettings.DEFAULTS.withSolver(solver).withMaxRank(2 * RANK));
      float[] restored = flatten(parts.lowRank());
      float[] found = flatten(parts.sparse());
      byte[] mask = new byte[found.length];
      for (int i = 0; i < found.length; i++) {
        // Under half a grey level is no mark in a picture.
        found[i] = Math.abs(found[i]) > 0.5 ? 255 : 0;
        mask[i] = (byte) found[i];
      }
      double error = Math.sqrt(new Sample(written, clean, found, RANK).lowRankError(restored));
      double f = MaskScore.of(mask, text).f();
      table.row(solver.label(), parts.subspace().rank(), Run.scientific(error), f);
      pictures.add(restored);
      masks.add(found);
      if (solver == Solver.RAIRLS) {
        run.check(
            "rairls removes the text with an error under 0.02 and F over 0.95",
            Run.scientific(error) + ", " + fixed(f, 3),
            error < 0.02 && f > 0.95);
      }
    }
    table.print();
    Plot.sheet(List.of(pictures, masks), SIZE, run.picture("text-removal"));
  }

  /** Mid-grey, plus products of a row of stripes and a column of stripes. */
  private static float[] plaid() {
    SplittableRandom random = new SplittableRandom(1);
    float[] picture = new float[SIZE * SIZE];
    Arrays.fill(picture, 110);
    for (int k = 1; k < RANK; k++) {
      double[] across = stripes(random);
      double[] down = stripes(random);
      for (int i = 0; i < picture.length; i++) {
        picture[i] += (float) (25 * across[i % SIZE] * down[i / SIZE]);
      }
    }
    return picture;
  }

  private static double[] stripes(SplittableRandom random) {
    double[] stripes = new double[SIZE];
    for (int from = 0; from < SIZE; ) {
      int to = Math.min(SIZE, from + random.nextInt(4, 20));
      Arrays.fill(stripes, from, to, random.nextDouble(-1, 1));
      from = to;
    }
    return stripes;
  }

  private static byte[] text() {
    BufferedImage image = new BufferedImage(SIZE, SIZE, BufferedImage.TYPE_BYTE_GRAY);
    Graphics2D pen = image.createGraphics();
    pen.setFont(new Font(Font.SANS_SERIF, Font.PLAIN, 24));
    pen.rotate(-0.12, SIZE / 2.0, SIZE / 2.0);
    for (int line = 0; line < LINES.size(); line++) {
      pen.drawString(LINES.get(line), 10, 40 + 38 * line);
    }
    pen.dispose();
    return (byte[]) image.getRaster().getDataElements(0, 0, SIZE, SIZE, null);
  }

  private static float[] flatten(double[][] rows) {
    float[] picture = new float[SIZE * SIZE];
    for (int i = 0; i < picture.length; i++) {
      picture[i] = (float) rows[i / SIZE][i % SIZE];
    }
    return picture;
  }
}
