package sparkrpca.vision.evidence;

import sparkrpca.Internal;
import sparkrpca.state.SavedState;
import sparkrpca.vision.image.BitMask;
import sparkrpca.vision.image.Levels;

/**
 * Finds the places where evidence keeps coming and going, as it does in leaves and spray and not in
 * a thing that passes or stands. There the noise is learned even under the mask; otherwise a gust
 * once taken for foreground would be taken so for ever.
 */
@Internal
public final class Flicker {
  /** A cell is a byte of a mask's word wide. */
  private static final int CELL = 8;

  private static final float RATE = 0.02f;

  /** The share of a cell's pixels that must flip, and flip back at once, in a typical frame. */
  private static final float RESTLESS = 0.03f;

  /** Sensor noise flips pixels everywhere; this multiple of the usual rate does not count. */
  private static final float USUAL = 4;

  private final int columns;
  private final float[] rates;
  private BitMask last;
  private BitMask flipped;

  public Flicker(int width, int height) {
    last = new BitMask(width, height);
    flipped = last;
    columns = last.stride * Long.BYTES;
    rates = new float[columns * ((height + CELL - 1) / CELL)];
  }

  /** Takes the pixels that have some evidence in this frame. */
  public void observe(BitMask evident) {
    for (int cell = 0; cell < rates.length; cell++) {
      rates[cell] = rates[cell] * (1 - RATE) + Levels.TINY;
    }
    BitMask now = evident.xor(last);
    for (int i = 0; i < last.words.length; i++) {
      int cell = i / last.stride / CELL * columns + i % last.stride * Long.BYTES;
      for (long flips = now.words[i] & flipped.words[i]; flips != 0; flips >>>= CELL) {
        rates[cell++] += Long.bitCount(flips & 0xff) * (RATE / (CELL * CELL));
      }
    }
    flipped = now;
    last = evident;
  }

  public BitMask restless() {
    BitMask out = new BitMask(last.width, last.height);
    float level = RESTLESS + USUAL * Levels.quantile(rates, rates.length, 0.5f);
    for (int cell = 0; cell < rates.length; cell++) {
      if (rates[cell] > level) {
        int x = cell % columns * CELL;
        int top = cell / columns * CELL;
        for (int y = top; y < Math.min(out.height, top + CELL); y++) {
          out.setRun(y, x, Math.min(out.width, x + CELL));
        }
      }
    }
    return out;
  }

  public SavedState save() {
    return new SavedState("flicker")
        .put("rates", rates)
        .put("last", last.words)
        .put("flipped", flipped.words);
  }

  public void restore(SavedState state) {
    System.arraycopy(state.getFloats("rates", rates.length), 0, rates, 0, rates.length);
    flipped = last.with(state.getLongs("flipped", last.words.length));
    last = last.with(state.getLongs("last", last.words.length));
  }
}
