package sparkrpca.datasets;

import java.awt.Color;
import java.awt.GradientPaint;
import java.awt.Graphics2D;
import java.awt.geom.Ellipse2D;
import java.util.Random;

/** The rendered scene's backdrop, drawn on a canvas of 320 x 240 units. */
final class Street {
  static final int WIDTH = 320;
  static final int HEIGHT = 240;
  static final int PAVEMENT = 104;
  static final int ROAD = 134;
  static final int VERGE = 218;

  private static final int[] WALLS = {0xb08968, 0xc9b99b, 0x9c6b58, 0xa9adb3, 0xc2a878};

  private Street() {}

  static void draw(Graphics2D g, Random random) {
    g.setPaint(new GradientPaint(0, 0, new Color(0x8fb4dc), 0, PAVEMENT, new Color(0xd5e0ea)));
    g.fillRect(0, 0, WIDTH, PAVEMENT);
    for (int x = -6, n = 0; x < WIDTH; n++) {
      int width = 46 + random.nextInt(24);
      drawHouse(g, x, width, 14 + random.nextInt(30), new Color(WALLS[n % WALLS.length]), random);
      x += width;
    }
    g.setColor(new Color(0xaaa69c));
    g.fillRect(0, PAVEMENT, WIDTH, ROAD - PAVEMENT);
    g.setColor(new Color(0x928e86));
    for (int x = 0; x < WIDTH + 10; x += 16) {
      g.drawLine(x, PAVEMENT, x - 8, ROAD);
    }
    g.setColor(new Color(0x66686c));
    g.fillRect(0, ROAD, WIDTH, VERGE - ROAD);
    g.setColor(new Color(0xcfcdc4));
    g.fillRect(0, ROAD - 2, WIDTH, 3);
    g.fillRect(0, VERGE - 2, WIDTH, 3);
    for (int x = 6; x < WIDTH; x += 38) {
      g.fillRect(x, 174, 20, 2);
    }
    g.setColor(new Color(0x5d8248));
    g.fillRect(0, VERGE + 1, WIDTH, HEIGHT - VERGE);
    for (int x = 40; x < WIDTH; x += 118) {
      drawTree(g, x, random);
    }
  }

  private static void drawHouse(
      Graphics2D g, int x, int width, int top, Color wall, Random random) {
    g.setColor(wall);
    g.fillRect(x, top, width, PAVEMENT - top);
    g.setColor(wall.darker());
    g.fillRect(x, top, width, 4);
    g.fillRect(x + width - 1, top, 1, PAVEMENT - top);
    g.fillRect(x + width / 2 - 5, PAVEMENT - 19, 10, 19);
    for (int y = top + 9; y < PAVEMENT - 30; y += 17) {
      for (int left = x + 6; left < x + width - 11; left += 14) {
        int glass = 60 + random.nextInt(50);
        g.setColor(new Color(glass, glass + 14, glass + 30));
        g.fillRect(left, y, 8, 11);
      }
    }
  }

  private static void drawTree(Graphics2D g, int x, Random random) {
    g.setColor(new Color(0x54402e));
    g.fillRect(x - 2, 72, 4, PAVEMENT - 68);
    for (int leaf = 0; leaf < 140; leaf++) {
      int green = 85 + random.nextInt(60);
      g.setColor(new Color(green / 2, green, green / 3));
      g.fill(
          new Ellipse2D.Double(
              x - 3 + 7 * random.nextGaussian(), 60 + 7 * random.nextGaussian(), 6, 5));
    }
  }
}
