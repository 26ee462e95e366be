package sparkrpca.vision.pixels;

import sparkrpca.Internal;

/**
 * The parts of a picture that are worth working on, as runs of rows. They are made of blocks wide
 * enough to leave the vector kernels no odd pixels.
 */
@Internal
public final class Spans {
  private static final int BLOCK = 16;

  private final int width;
  private final int band;
  private final BitMask blocks;

  /** None yet, in blocks that are {@code band} rows high. */
  public Spans(int width, int height, int band) {
    this.width = width;
    this.band = band;
    blocks = new BitMask((width + BLOCK - 1) / BLOCK, (height + band - 1) / band);
  }

  /** Adds the blocks that hold a run of pixels, as far as it lies in the picture. */
  public void add(int y, int from, int to) {
    if (y >= 0) {
      blocks.setRun(y / band, Math.max(0, from) / BLOCK, (Math.min(width, to) + BLOCK - 1) / BLOCK);
    }
  }

  /** Adds the blocks up to so many bands above and below those that are there. */
  public void extend(int up, int down) {
    long[] words = blocks.words;
    for (int step = 0; step < up; step++) {
      for (int i = blocks.stride; i < words.length; i++) {
        words[i - blocks.stride] |= words[i];
      }
    }
    for (int step = 0; step < down; step++) {
      for (int i = words.length - 1; i >= blocks.stride; i--) {
        words[i] |= words[i - blocks.stride];
      }
    }
  }

  public Spans copy() {
    Spans copy = new Spans(width, blocks.height * band, band);
    System.arraycopy(blocks.words, 0, copy.blocks.words, 0, blocks.words.length);
    return copy;
  }

  /** Visits each span with its band's first row, from the top down. */
  public void forEach(BitMask.RunAction action) {
    blocks.forEachRun(
        (y, from, to) -> action.accept(y * band, from * BLOCK, Math.min(width, to * BLOCK)));
  }
}
