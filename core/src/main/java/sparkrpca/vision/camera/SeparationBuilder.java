package sparkrpca.vision.camera;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import sparkrpca.vision.Blob;
import sparkrpca.vision.Frame;
import sparkrpca.vision.Separation;
import sparkrpca.vision.SeparatorSettings;
import sparkrpca.vision.image.Levels;
import sparkrpca.vision.image.Planes;
import sparkrpca.vision.image.WorkingSize;
import sparkrpca.vision.pixels.BitMask;
import sparkrpca.vision.pixels.ConnectedComponents;
import sparkrpca.vision.scene.Outcome;

/** Brings a scene's outcomes to the input's size, within the region and above the least size. */
final class SeparationBuilder {
  private final WorkingSize grid;
  private final int minObjectSize;
  private final @Nullable BitMask region;

  SeparationBuilder(SeparatorSettings settings, WorkingSize grid) {
    this.grid = grid;
    minObjectSize = settings.minObjectSize();
    region =
        settings.region().boxes().isEmpty()
            ? null
            : settings.region().draw(grid.inputWidth(), grid.inputHeight());
  }

  /** With the lag of a scene change, if this frame completes one. */
  Separation build(Outcome outcome, boolean deep, OptionalInt changeLag) {
    BitMask mask = grid.enlarge(outcome.mask().get());
    mask = region == null ? mask : mask.and(region);
    if (minObjectSize > 1) {
      ConnectedComponents patches = new ConnectedComponents(mask);
      double[] areas = patches.areas();
      mask = patches.select(patch -> areas[patch] >= minObjectSize);
    }
    BitMask found = mask;
    return new Result(
        grid,
        outcome,
        mask,
        new Lazy<>(() -> new ConnectedComponents(found).blobs()),
        deep,
        outcome.rank(),
        outcome.warm(),
        changeLag.orElse(-1));
  }

  private record Result(
      WorkingSize grid,
      Outcome outcome,
      BitMask bits,
      Lazy<List<Blob>> patches,
      boolean deep,
      int rank,
      boolean warm,
      int lag)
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
      return new ArrayList<>(patches.get());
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
      return grid.shifted(outcome.background(), outcome.shift().dx(), outcome.shift().dy());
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
