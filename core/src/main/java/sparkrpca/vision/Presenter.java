package sparkrpca.vision;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Brings a scene's outcomes to the input's size, within the region and above the least size. */
final class Presenter {
  private final Grid grid;
  private final int minObjectSize;
  private final @Nullable Bits region;

  Presenter(SeparatorSettings settings, Grid grid) {
    this.grid = grid;
    minObjectSize = settings.minObjectSize();
    region =
        settings.region().boxes().isEmpty()
            ? null
            : settings.region().draw(grid.inputWidth(), grid.inputHeight());
  }

  /** A negative lag means that the scene did not change. */
  Separation present(Scene scene, Scene.Outcome outcome, boolean deep, int changeLag) {
    Bits mask = grid.enlarge(outcome.mask().get());
    mask = region == null ? mask : mask.and(region);
    if (minObjectSize > 1) {
      Patches patches = new Patches(mask);
      double[] areas = patches.areas();
      mask = patches.select(patch -> areas[patch] >= minObjectSize);
    }
    return new Result(
        grid, outcome, mask, deep, scene.tracker().rank(), scene.tracker().warm(), changeLag);
  }

  private record Result(
      Grid grid, Scene.Outcome outcome, Bits bits, boolean deep, int rank, boolean warm, int lag)
      implements Separation {

    @Override
    public int width() {
      return bits.width;
    }

    @Override
    public int height() {
      return bits.height;
    }

    @Override
    public byte[] mask() {
      return bits.toBytes();
    }

    @Override
    public double foregroundShare() {
      return bits.share();
    }

    @Override
    public List<Blob> blobs() {
      return new Patches(bits).blobs();
    }

    @Override
    public boolean sceneChange() {
      return lag >= 0;
    }

    @Override
    public int changeLag() {
      return Math.max(0, lag);
    }

    @Override
    public Frame background() {
      return grid.enlarge(alignedBackground(), deep);
    }

    @Override
    public Frame preview() {
      return show(outcome.frame().clone());
    }

    @Override
    public Frame backgroundPreview() {
      return show(alignedBackground());
    }

    private float[] alignedBackground() {
      return grid.shifted(outcome.background(), outcome.dx(), outcome.dy());
    }

    private Frame show(float[] sample) {
      Levels levels = outcome.levels();
      // A picture that uses half of the range or more is left as it is.
      if (levels.unit() < 0.5f) {
        for (int i = 0; i < sample.length; i++) {
          sample[i] = (sample[i] - (i < grid.pixels() ? levels.black() : 0)) / levels.unit();
        }
      }
      return Planes.write(sample, grid.width(), grid.height(), grid.colour(), false);
    }
  }
}
