package sparkrpca.datasets;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import java.awt.image.DataBufferByte;
import java.util.Random;

/**
 * A street seen by a fixed camera, with exact masks: texture, sensor noise, shadows, a passing
 * cloud, people who walk, and cars of which one stops for a while. It has any length, and a frame
 * depends on its number and the seed alone.
 */
public final class RenderedScene {
  /** Frames in which everything in the scene happens once. */
  public static final int CYCLE = Traffic.CYCLE;

  private static final double SENSOR_NOISE = 2.5;
  private static final Color SHADOW = new Color(0, 0, 0, 60);

  private final int width;
  private final int height;
  private final long seed;
  private final byte[] backdrop;
  private final float[] noise;

  public RenderedScene(int width, int height, long seed) {
    this.width = width;
    this.height = height;
    this.seed = seed;
    Random random = new Random(seed);
    BufferedImage image = new BufferedImage(width, height, BufferedImage.TYPE_3BYTE_BGR);
    Street.draw(canvas(image), random);
    backdrop = pixels(image);
    for (int at = 0; at < backdrop.length; at += 3) {
      float grain = (float) (1 + 0.04 * random.nextGaussian());
      for (int channel = at; channel < at + 3; channel++) {
        backdrop[channel] = level(grain * (backdrop[channel] & 0xff));
      }
    }
    // Each row takes its noise from a random place in this pool, far faster than drawing anew.
    noise = new float[(1 << 18) + 3 * width];
    for (int i = 0; i < noise.length; i++) {
      noise[i] = (float) (SENSOR_NOISE * random.nextGaussian());
    }
  }

  public int width() {
    return width;
  }

  public int height() {
    return height;
  }

  /** The picture, three bytes a pixel: blue, green, red. */
  public byte[] bgr(int frame) {
    BufferedImage image = new BufferedImage(width, height, BufferedImage.TYPE_3BYTE_BGR);
    byte[] pixels = pixels(image);
    System.arraycopy(backdrop, 0, pixels, 0, pixels.length);
    Graphics2D g = canvas(image);
    for (Traffic.Actor actor : Traffic.at(frame, seed)) {
      g.setColor(SHADOW);
      g.fill(actor.shadow());
      for (Traffic.Part part : actor.parts()) {
        g.setColor(part.colour());
        g.fill(part.shape());
      }
    }
    float[] light = light(frame);
    Random random = new Random(seed * 104_729 + frame * 0x9E3779B97F4A7C15L);
    for (int y = 0, at = 0; y < height; y++) {
      int offset = random.nextInt(noise.length - light.length);
      for (int i = 0; i < light.length; i++, at++) {
        pixels[at] = level(light[i] * (pixels[at] & 0xff) + noise[offset + i]);
      }
    }
    return pixels;
  }

  /** A byte a pixel: 255 where people and cars cover at least half of it, else 0. */
  public byte[] mask(int frame) {
    BufferedImage image = new BufferedImage(width, height, BufferedImage.TYPE_BYTE_GRAY);
    Graphics2D g = canvas(image);
    g.setColor(Color.WHITE);
    Traffic.at(frame, seed).forEach(actor -> actor.parts().forEach(part -> g.fill(part.shape())));
    byte[] mask = pixels(image);
    for (int i = 0; i < mask.length; i++) {
      mask[i] >>= 7;
    }
    return mask;
  }

  /** The gain on each value of a row: once a cycle a cloud dims the street from left to right. */
  private float[] light(int frame) {
    float[] gain = new float[3 * width];
    for (int x = 0; x < width; x++) {
      double t = frame % CYCLE - 20.0 * x / width;
      double cloud = (Math.tanh((t - 125) / 12) - Math.tanh((t - 215) / 12)) / 2;
      for (int channel = 0; channel < 3; channel++) {
        gain[3 * x + channel] = (float) (1 - cloud * (0.26 + 0.03 * channel));
      }
    }
    return gain;
  }

  private Graphics2D canvas(BufferedImage image) {
    Graphics2D g = image.createGraphics();
    g.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
    g.scale((double) width / Street.WIDTH, (double) height / Street.HEIGHT);
    return g;
  }

  private static byte[] pixels(BufferedImage image) {
    return ((DataBufferByte) image.getRaster().getDataBuffer()).getData();
  }

  private static byte level(float value) {
    return (byte) Math.max(0, Math.min(255, (int) (value + 0.5f)));
  }
}
