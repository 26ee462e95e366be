package sparkrpca.reproduce.support;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import javax.imageio.ImageIO;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.axis.LogarithmicAxis;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.data.xy.XYSeries;
import org.jfree.data.xy.XYSeriesCollection;

/** A chart of lines, or a sheet of grey pictures, saved as PNG. */
public final class Plot {
  /** Okabe and Ito's colours, which stay apart under colour blindness. */
  private static final List<Integer> COLOURS =
      List.of(0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x000000, 0x999999);

  private static final int GAP_PIXELS = 4;

  private final String title;
  private final NumberAxis across;
  private final NumberAxis up;
  private final XYSeriesCollection lines = new XYSeriesCollection();

  private Plot(String title, String across, NumberAxis up) {
    this.title = title;
    this.across = new NumberAxis(across);
    this.across.setAutoRangeIncludesZero(false);
    this.up = up;
  }

  public static Plot linear(String title, String across, String up) {
    return new Plot(title, across, new NumberAxis(up));
  }

  public static Plot logarithmic(String title, String across, String up) {
    LogarithmicAxis axis = new LogarithmicAxis(up);
    axis.setExpTickLabelsFlag(true);
    axis.setAutoRangeNextLogFlag(true);
    return new Plot(title, across, axis);
  }

  public Plot line(String name, double[] x, double[] y) {
    XYSeries series = new XYSeries(name, false);
    for (int i = 0; i < x.length; i++) {
      if (y[i] > 0 || !(up instanceof LogarithmicAxis)) {
        series.add(x[i], y[i]);
      }
    }
    lines.addSeries(series);
    return this;
  }

  /** A value for each sample, averaged over windows of this many. */
  public Plot overTime(String name, double[] values, int window) {
    double[] x = new double[values.length / window];
    double[] y = new double[x.length];
    Arrays.setAll(x, k -> (k + 0.5) * window);
    Arrays.setAll(y, k -> Arrays.stream(values, k * window, (k + 1) * window).sum() / window);
    return line(name, x, y);
  }

  public void save(Path file) {
    XYLineAndShapeRenderer renderer = new XYLineAndShapeRenderer(true, false);
    renderer.setDrawSeriesLineAsPath(true);
    for (int k = 0; k < lines.getSeriesCount(); k++) {
      renderer.setSeriesPaint(k, new Color(COLOURS.get(k % COLOURS.size())));
      renderer.setSeriesStroke(
          k, new BasicStroke(2, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND));
    }
    XYPlot plot = new XYPlot(lines, across, up, renderer);
    JFreeChart chart = new JFreeChart(title, new Font(Font.SANS_SERIF, Font.BOLD, 15), plot, true);
    chart.setBackgroundPaint(Color.WHITE);
    write(chart.createBufferedImage(800, 480), file);
  }

  /** Rows of pictures of one width, whose values run from 0 to 255. */
  public static void sheet(List<List<float[]>> rows, int width, Path file) {
    int height = rows.get(0).get(0).length / width;
    BufferedImage sheet =
        new BufferedImage(
            rows.get(0).size() * (width + GAP_PIXELS) - GAP_PIXELS,
            rows.size() * (height + GAP_PIXELS) - GAP_PIXELS,
            BufferedImage.TYPE_BYTE_GRAY);
    for (int row = 0; row < rows.size(); row++) {
      for (int column = 0; column < rows.get(row).size(); column++) {
        float[] picture = rows.get(row).get(column);
        int[] grey = new int[picture.length];
        Arrays.setAll(grey, i -> Math.max(0, Math.min(255, Math.round(picture[i]))));
        sheet
            .getRaster()
            .setPixels(
                column * (width + GAP_PIXELS), row * (height + GAP_PIXELS), width, height, grey);
      }
    }
    write(sheet, file);
  }

  private static void write(BufferedImage image, Path file) {
    try {
      ImageIO.write(image, "png", file.toFile());
    } catch (IOException e) {
      throw new UncheckedIOException("cannot write " + file + "; check --out", e);
    }
  }
}
