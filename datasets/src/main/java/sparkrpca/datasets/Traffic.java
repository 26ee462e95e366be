package sparkrpca.datasets;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Shape;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Line2D;
import java.awt.geom.Rectangle2D;
import java.awt.geom.RoundRectangle2D;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** What moves in the rendered scene, on {@link Street}'s canvas. */
final class Traffic {
  /** Frames after which the street is empty again and new people and cars come. */
  static final int CYCLE = 300;

  private static final int[] PAINT = {0xb8322a, 0x2a56a8, 0xe6e2d8, 0xd8a824, 0x2c7a66, 0x282c38};
  private static final Color DARK = new Color(0x1e2026);
  private static final Color GLASS = new Color(0x9cc0d4);
  private static final Color SKIN = new Color(0xd0946c);

  record Part(Shape shape, Color colour) {}

  /** A person or a car, with the shadow under it. */
  record Actor(List<Part> parts, Shape shadow) {}

  private Traffic() {}

  /** The actors of a frame, farthest first. Some are out of view. */
  static List<Actor> at(int frame, long seed) {
    Random random = new Random(seed * 7919 + frame / CYCLE);
    int t = frame % CYCLE;
    int paint = random.nextInt(PAINT.length);
    double pace = 1 + 0.15 * random.nextDouble();
    int stop = 62 + random.nextInt(16);
    double driven = Math.min(t, stop) + Math.max(0, t - stop - 70);
    return List.of(
        person(-30 + 1.5 * pace * t, 119, t, colour(paint + 1)),
        person(420 - 1.9 * pace * t, 129, t + 3, colour(paint + 3)),
        car(400 - 5 * pace * t, 168, colour(paint + 2)),
        car(1130 - 6 * pace * t, 168, colour(paint + 4)),
        car(-150 + 4 * driven, 208, colour(paint)));
  }

  private static Color colour(int index) {
    return new Color(PAINT[index % PAINT.length]);
  }

  private static Actor car(double x, double ground, Color paint) {
    List<Part> parts = new ArrayList<>();
    parts.add(new Part(new RoundRectangle2D.Double(x + 13, ground - 29, 39, 20, 14, 16), paint));
    parts.add(new Part(new RoundRectangle2D.Double(x, ground - 18, 66, 14, 9, 9), paint));
    for (int n = 0; n < 2; n++) {
      parts.add(new Part(new Rectangle2D.Double(x + 18 + 16 * n, ground - 26, 13, 8), GLASS));
      parts.add(new Part(new Ellipse2D.Double(x + 8 + 38 * n, ground - 11, 12, 12), DARK));
      parts.add(
          new Part(new Ellipse2D.Double(x + 12 + 38 * n, ground - 7, 4, 4), Color.LIGHT_GRAY));
    }
    return new Actor(parts, new Ellipse2D.Double(x - 1, ground - 5, 74, 10));
  }

  private static Actor person(double x, double ground, int t, Color coat) {
    List<Part> parts = new ArrayList<>();
    BasicStroke leg = new BasicStroke(4, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND);
    for (int side = -1; side <= 1; side += 2) {
      double foot = x + side * 5 * Math.sin(0.35 * t);
      parts.add(
          new Part(
              leg.createStrokedShape(new Line2D.Double(x, ground - 15, foot, ground - 2)), DARK));
    }
    parts.add(new Part(new RoundRectangle2D.Double(x - 5.5, ground - 30, 11, 17, 6, 6), coat));
    parts.add(new Part(new Ellipse2D.Double(x - 3.5, ground - 37, 7, 8), SKIN));
    parts.add(new Part(new Ellipse2D.Double(x - 3.5, ground - 38, 7, 4), DARK));
    return new Actor(parts, new Ellipse2D.Double(x - 5, ground - 2, 18, 4));
  }
}
