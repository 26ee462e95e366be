package sparkrpca.vision.views;

import java.util.Arrays;
import sparkrpca.Internal;
import sparkrpca.linalg.Robust;
import sparkrpca.vision.image.WorkingSize;
import sparkrpca.vision.pixels.BitMask;

/**
 * What two pictures have in common, as shares of their cells. Light changes a scene's brightness
 * and keeps its texture. A large object hides the texture where it is, and changes nothing
 * elsewhere. Another scene keeps no texture at all.
 *
 * @param lit the cells that have about the same light
 * @param kept those that show the same texture
 * @param unchanged those that have both
 */
@Internal
public record Likeness(double lit, double kept, double unchanged) {
  /** The most by which the same light differs, as a ratio. */
  private static final float SAME_LIGHT = 1.3f;

  /** Pictures whose colourfulness differs by this factor are not in the same light. */
  private static final float FADED = 4;

  /** The correlation of gradients from which a texture is the same. */
  private static final float SAME_TEXTURE = 0.85f;

  /** Unrelated pictures all but never share the texture of so many cells. */
  private static final double BEYOND_CHANCE = 0.08;

  /** With so many cells lit alike, two pictures are one view even if they shake or ripple. */
  private static final double MOST = 0.8;

  /** So many rows of cells may be black bars or an info strip, which stay whatever is shown. */
  private static final int BANDS = 2;

  public static Likeness of(Thumbnail a, Thumbnail b) {
    boolean[] lit = litAlike(a, b);
    boolean[] kept = keptTexture(a, b);
    return new Likeness(share(lit), shareOutsideBands(kept, kept), shareOutsideBands(lit, kept));
  }

  /** Only {@link #lit}, which is quick. */
  public static double light(Thumbnail a, Thumbnail b) {
    return share(litAlike(a, b));
  }

  /** The pixels of a picture of this size whose cells are not lit alike. */
  public static BitMask unlit(Thumbnail a, Thumbnail b, WorkingSize size) {
    boolean[] lit = litAlike(a, b);
    BitMask unlit = new BitMask(size.width(), size.height());
    for (int y = 0; y < size.height(); y++) {
      for (int column = 0; column < Thumbnail.COLUMNS; column++) {
        if (!lit[y * Thumbnail.ROWS / size.height() * Thumbnail.COLUMNS + column]) {
          unlit.setRun(
              y,
              column * size.width() / Thumbnail.COLUMNS,
              (column + 1) * size.width() / Thumbnail.COLUMNS);
        }
      }
    }
    return unlit;
  }

  /** The same place, in whatever light. */
  public boolean samePlace() {
    return kept >= BEYOND_CHANCE;
  }

  /** The same place, and at least partly in the same light. */
  public boolean sameView() {
    return lit >= MOST || unchanged >= BEYOND_CHANCE;
  }

  /** What can be seen of the one is mostly just as it is in the other, whatever hides the rest. */
  public boolean onlyHidden() {
    return unchanged >= Math.max(BEYOND_CHANCE, kept / 2);
  }

  /** Higher for a closer likeness. */
  public double score() {
    return lit + unchanged;
  }

  /** For each cell, whether its gradients agree. */
  public static boolean[] keptTexture(Thumbnail a, Thumbnail b) {
    float[] aa = new float[Thumbnail.CELLS];
    float[] bb = new float[Thumbnail.CELLS];
    float[] ab = new float[Thumbnail.CELLS];
    int down = Thumbnail.WIDTH;
    for (int y = 1; y < Thumbnail.HEIGHT - 1; y++) {
      for (int i = y * down + 1; i < (y + 1) * down - 1; i++) {
        float ax = a.luma[i + 1] - a.luma[i - 1];
        float ay = a.luma[i + down] - a.luma[i - down];
        float bx = b.luma[i + 1] - b.luma[i - 1];
        float by = b.luma[i + down] - b.luma[i - down];
        int cell = Thumbnail.cellOf(i);
        aa[cell] += ax * ax + ay * ay;
        bb[cell] += bx * bx + by * by;
        ab[cell] += ax * bx + ay * by;
      }
    }
    boolean[] kept = new boolean[ab.length];
    for (int cell = 0; cell < kept.length; cell++) {
      kept[cell] = ab[cell] > SAME_TEXTURE * Math.sqrt((double) aa[cell] * bb[cell]);
    }
    return kept;
  }

  private static boolean[] litAlike(Thumbnail a, Thumbnail b) {
    boolean[] lit = new boolean[Thumbnail.CELLS];
    for (int cell = 0; cell < lit.length; cell++) {
      float ratio = a.brightness(cell) / b.brightness(cell);
      lit[cell] = ratio < SAME_LIGHT && ratio > 1 / SAME_LIGHT;
    }
    float one = colourfulness(a, lit);
    float other = colourfulness(b, lit);
    boolean faded = Math.max(one, other) > FADED * Math.min(one, other) + a.dark / FADED;
    return faded ? new boolean[lit.length] : lit;
  }

  /** The median over some cells, which a colourful object on a grey scene does not move. */
  private static float colourfulness(Thumbnail picture, boolean[] among) {
    float[] strengths = new float[Thumbnail.CELLS];
    int count = 0;
    for (int cell = 0; cell < strengths.length; cell++) {
      strengths[count] =
          Math.abs(picture.chroma[cell]) + Math.abs(picture.chroma[Thumbnail.CELLS + cell]);
      count += among[cell] ? 1 : 0;
    }
    return count == 0 ? 0 : Robust.select(strengths, count, count / 2);
  }

  private static double share(boolean[] cells) {
    int count = 0;
    for (boolean cell : cells) {
      count += cell ? 1 : 0;
    }
    return (double) count / cells.length;
  }

  /** Of the cells that are in both sets, leaving out the fullest rows. */
  private static double shareOutsideBands(boolean[] one, boolean[] other) {
    int[] rows = new int[Thumbnail.ROWS];
    for (int cell = 0; cell < one.length; cell++) {
      rows[cell / Thumbnail.COLUMNS] += one[cell] && other[cell] ? 1 : 0;
    }
    return Arrays.stream(rows).sorted().limit(Thumbnail.ROWS - BANDS).average().orElseThrow()
        / Thumbnail.COLUMNS;
  }
}
