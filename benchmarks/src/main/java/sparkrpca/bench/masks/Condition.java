package sparkrpca.bench.masks;

import java.util.Arrays;
import java.util.SplittableRandom;
import sparkrpca.vision.Frame;

/** A way to make 8-bit footage harder that leaves its labels true. */
enum Condition {
  GREY("grey", 1, 0, 0),
  DIM("a quarter of the light", 0.25, 0, 0),
  FOG("fog: 0.4 of the contrast, on a level of 100", 0.4, 100, 0),
  GRAIN("noise of 8 levels in luma and 4 in chroma", 1, 0, 8);

  private static final int CENTRE = 128;

  final String label;
  private final double gain;
  private final double pedestal;
  private final double noise;

  Condition(String label, double gain, double pedestal, double noise) {
    this.label = label;
    this.gain = gain;
    this.pedestal = pedestal;
    this.noise = noise;
  }

  Frame apply(Frame frame, long seed) {
    int pixels = frame.width() * frame.height();
    boolean colour = frame.colour() && this != GREY;
    byte[] data = Arrays.copyOf(frame.data(), colour ? frame.data().length : pixels);
    SplittableRandom random = new SplittableRandom(seed);
    for (int i = 0; i < data.length; i++) {
      int level = data[i] & 0xff;
      double grain = noise > 0 ? noise * random.nextGaussian() : 0;
      double value =
          i < pixels
              ? gain * level + pedestal + grain
              : gain * (level - CENTRE) + CENTRE + grain / 2;
      data[i] = (byte) Math.max(0, Math.min(0xff, (int) (value + 0.5)));
    }
    return new Frame(frame.width(), frame.height(), colour, false, data);
  }
}
