package sparkrpca.bench.masks;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import sparkrpca.vision.cells.Lighting;
import sparkrpca.vision.evidence.FrameEvidence;
import sparkrpca.vision.evidence.Noise;
import sparkrpca.vision.evidence.Residuals;
import sparkrpca.vision.evidence.Tolerance;
import sparkrpca.vision.image.Levels;
import sparkrpca.vision.image.WorkingSize;
import sparkrpca.vision.masks.Ghosts;
import sparkrpca.vision.masks.MaskStep;
import sparkrpca.vision.masks.Specks;
import sparkrpca.vision.pixels.BitMask;
import sparkrpca.vision.scene.Aligner;
import sparkrpca.vision.scene.SceneParts;

/** Separators that each lack one part. */
final class Ablations {
  /** A cut or a cap that nothing reaches. */
  private static final float NEVER = 1e9f;

  private static final float HALF_EVIDENCE = 0.5f;

  private Ablations() {}

  static Map<String, SceneParts> byName() {
    Map<String, SceneParts> parts = new LinkedHashMap<>();
    parts.put("no alignment", new NoAlignment());
    parts.put("no local light", new NoLocalLight());
    parts.put("no pixel noise", new NoPixelNoise());
    parts.put(
        "no colour",
        tolerating(t -> new Tolerance(t.luma(), blind(t.chroma()), t.texture(), t.shadowCap())));
    parts.put(
        "no texture",
        tolerating(t -> new Tolerance(t.luma(), t.chroma(), blind(t.texture()), t.shadowCap())));
    parts.put("no shadows", new NoShadows());
    parts.put("no smoothing", new NoSmoothing());
    parts.put("no clean-up", new NoCleanUp());
    parts.put("no specks", new NoSpecks());
    parts.put("no ghosts", new NoGhosts());
    return parts;
  }

  private static Tolerance.Limit blind(Tolerance.Limit limit) {
    return new Tolerance.Limit(limit.floor(), limit.grain(), limit.slack(), NEVER);
  }

  private static SceneParts tolerating(UnaryOperator<Tolerance> change) {
    return new SceneParts() {
      @Override
      public UnaryOperator<Tolerance> tolerance() {
        return change;
      }
    };
  }

  private static final class NoAlignment implements SceneParts {
    @Override
    public Aligner aligner(WorkingSize size) {
      return new Aligner(size) {
        @Override
        public Position locate(float[] frame, int dx, int dy, BitMask hidden, Levels levels) {
          Position found = super.locate(frame, 0, 0, hidden, levels);
          return new Position(0, 0, found.match(), found.lost());
        }
      };
    }
  }

  private static final class NoLocalLight implements SceneParts {
    @Override
    public Lighting lighting(WorkingSize size) {
      return new Lighting(size) {
        @Override
        public void estimate(float[] frame, float[] background, float[] variance, Levels levels) {}
      };
    }
  }

  private static final class NoPixelNoise implements SceneParts {
    @Override
    public Noise noise(Residuals residuals) {
      return new Noise(residuals) {
        @Override
        public void learn(BitMask hidden, Tolerance tolerance) {}
      };
    }
  }

  private static final class NoShadows implements SceneParts {
    @Override
    public UnaryOperator<Tolerance> tolerance() {
      return t -> new Tolerance(t.luma(), t.chroma(), t.texture(), NEVER);
    }

    @Override
    public List<MaskStep> trimming() {
      return List.of();
    }
  }

  private static final class NoSmoothing implements SceneParts {
    @Override
    public MaskStep smoothing(WorkingSize size) {
      return (some, frame) ->
          BitMask.above(frame.values(), HALF_EVIDENCE, size.width(), size.height());
    }
  }

  private static final class NoCleanUp implements SceneParts {
    @Override
    public MaskStep cleanUp() {
      return (mask, frame) -> mask;
    }
  }

  private static final class NoSpecks implements SceneParts {
    @Override
    public Specks specks() {
      return new Specks() {
        @Override
        public BitMask find(FrameEvidence frame, BitMask objects) {
          return new BitMask(frame.expected().width, frame.expected().height);
        }
      };
    }
  }

  private static final class NoGhosts implements SceneParts {
    @Override
    public Ghosts ghosts(WorkingSize size) {
      return new Ghosts(size) {
        @Override
        public BitMask find(BitMask mask, Residuals residuals, Levels levels) {
          return new BitMask(size.width(), size.height());
        }
      };
    }
  }
}
