package sparkrpca.vision.survey;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import sparkrpca.Internal;
import sparkrpca.linalg.Kernels;
import sparkrpca.linalg.Robust;
import sparkrpca.linalg.Subspace;
import sparkrpca.vision.Frame;
import sparkrpca.vision.evidence.Noise;
import sparkrpca.vision.image.Levels;
import sparkrpca.vision.image.WorkingSize;
import sparkrpca.vision.pixels.BitMask;
import sparkrpca.vision.scene.Aligner;
import sparkrpca.vision.views.Backgrounds;
import sparkrpca.vision.views.Likeness;
import sparkrpca.vision.views.Thumbnail;

/**
 * The background model of a view, from frames spread over some time. The batch solver finds how its
 * light varies; the empty scene is taken from the frames with that light divided out; and each mode
 * of the light then gets its own picture, at the working size.
 */
@Internal
public final class Survey {
  /** A frame with under this share of the usual texture has something large in front. */
  private static final double CLEAR_SHARE = 0.6;

  /** That can be told if frames usually keep the texture of this share of the picture. */
  private static final double TEXTURED_SHARE = 0.3;

  /** A value further than this share of the highlights from its expected light is an object's. */
  private static final float OBJECT_CONTRAST = 0.1f;

  private final WorkingSize size;
  private final Levels levels;
  private final boolean deep;
  private final List<float[]> samples;

  private Survey(List<Frame> frames, WorkingSize size) {
    this.size = size;
    deep = frames.get(0).deep();
    samples = new ArrayList<>(frames.stream().map(size::read).toList());
    levels = Levels.of(samples.get(0), size.pixels(), deep);
  }

  /** Those of some frames, at the working size, that show the same view as one. */
  public static List<Frame> alike(Frame one, List<Frame> frames, WorkingSize size) {
    Thumbnail view = Thumbnail.of(one, size);
    return frames.stream()
        .filter(frame -> Likeness.of(Thumbnail.of(frame, size), view).sameView())
        .toList();
  }

  /**
   * Fits frames of one view, in order and in the first one's position; nothing if they are too few.
   */
  public static Optional<Subspace> fit(List<Frame> frames, WorkingSize size) {
    if (frames.size() < EmptyScene.END_SAMPLES) {
      return Optional.empty();
    }
    Survey survey = new Survey(frames, size);
    survey.align();
    survey.dropHidden();
    return survey.samples.size() < EmptyScene.END_SAMPLES
        ? Optional.empty()
        : Optional.of(survey.model());
  }

  /** Shifts the samples onto the first. */
  private void align() {
    float[] first = samples.get(0);
    float[] variance = new float[size.pixels()];
    for (int i = 0; i < variance.length; i++) {
      variance[i] = (first[i] - samples.get(1)[i]) * (first[i] - samples.get(1)[i]);
    }
    Arrays.fill(variance, Noise.typical(variance));
    Aligner aligner = new Aligner(size);
    aligner.chooseLandmarks(first, variance, levels);
    BitMask nothing = new BitMask(size.width(), size.height());
    samples.replaceAll(
        sample -> {
          Aligner.Position at = aligner.locate(sample, 0, 0, nothing, levels);
          return size.shifted(sample, -at.dx(), -at.dy());
        });
  }

  private void dropHidden() {
    List<Thumbnail> thumbnails = thumbnails();
    Thumbnail usual = Thumbnail.median(thumbnails);
    List<Likeness> likeness = thumbnails.stream().map(own -> Likeness.of(own, usual)).toList();
    double kept = Robust.median(likeness.stream().mapToDouble(Likeness::kept).toArray());
    for (int s = samples.size() - 1; s >= 0 && kept > TEXTURED_SHARE; s--) {
      if (likeness.get(s).kept() < CLEAR_SHARE * kept) {
        samples.remove(s);
      }
    }
  }

  private Subspace model() {
    LightFit light = new LightFit(thumbnails());
    List<float[]> evenlyLit = new ArrayList<>();
    for (int s = 0; s < samples.size(); s++) {
      float[] sample = light.field(s, size);
      for (int i = 0; i < sample.length; i++) {
        sample[i] = samples.get(s)[i] / sample[i];
      }
      evenlyLit.add(sample);
    }
    float[] empty = EmptyScene.of(evenlyLit, size, levels);
    List<float[]> pictures = new ArrayList<>(List.of(empty));
    pictures.addAll(modes(light, empty));
    return Backgrounds.ofPictures(pictures, samples.size(), levels);
  }

  /** Regresses on the light's factors what the samples show beyond its strength, objects aside. */
  private List<float[]> modes(LightFit light, float[] empty) {
    List<float[]> modes =
        Stream.generate(() -> new float[empty.length]).limit(light.modes()).toList();
    float limit = OBJECT_CONTRAST * (levels.highlights() - levels.black());
    for (int s = 0; s < samples.size() && !modes.isEmpty(); s++) {
      float[] sample = samples.get(s);
      float[] beyond = light.field(s, size);
      float strength = light.strength(s);
      for (int i = 0; i < beyond.length; i++) {
        float expected = beyond[i] * empty[i];
        beyond[i] =
            (Math.abs(sample[i] - expected) < limit ? sample[i] : expected) - strength * empty[i];
      }
      for (int mode = 0; mode < modes.size(); mode++) {
        Kernels.BEST.axpy(
            (float) (light.factors(mode)[s] / samples.size()), beyond, modes.get(mode));
      }
    }
    return modes;
  }

  private List<Thumbnail> thumbnails() {
    return samples.stream().map(sample -> Thumbnail.of(sample, size, deep)).toList();
  }
}
