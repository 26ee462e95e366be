package sparkrpca.vision.scene;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.state.SavedState;
import sparkrpca.vision.evidence.Residuals;
import sparkrpca.vision.image.Levels;
import sparkrpca.vision.image.Planes;
import sparkrpca.vision.image.WorkingSize;
import sparkrpca.vision.pixels.BitMask;
import sparkrpca.vision.views.Likeness;
import sparkrpca.vision.views.Thumbnail;

/**
 * Compares a frame's light with a scene's: as it was a few frames ago, and when its model began.
 */
@Internal
public final class LightWatch {
  /**
   * The factor by which the light may move from where the model began. What a model learns in a
   * fiftieth of its light comes back fifty times over, so it must never learn there.
   */
  private static final float LIGHT_RANGE = 1.6f;

  private final WorkingSize size;

  /** The brightness at which the model began; 0 before its first frame. */
  private float opening;

  private @Nullable Thumbnail thumbnail;

  LightWatch(WorkingSize size) {
    this.size = size;
  }

  /** The background of a few frames ago. */
  public Optional<Thumbnail> thumbnail() {
    return Optional.ofNullable(thumbnail);
  }

  /** The share of a sample that is lit as the background was a few frames ago. */
  public double litAlike(float[] raw, boolean deep) {
    return thumbnail == null ? 1 : Likeness.light(Thumbnail.glance(raw, size, deep), thumbnail);
  }

  /** Whether the light of a frame is near enough to the model's to learn from. */
  public boolean isInRange(Sight sight) {
    float light = brightness(sight);
    return opening == 0 || (light < LIGHT_RANGE * opening && light > opening / LIGHT_RANGE);
  }

  /**
   * Whether a wide part of a frame is in a light that the model lacks. Local gains cover that for
   * the mask, but the tracker would never learn it, as it takes so large a residual for outliers.
   */
  public boolean isUnlearned(Sight sight, double lit) {
    double enough = 1 - Sight.WIDE_SHARE - sight.found().share();
    Residuals r = sight.evidence().residuals();
    return lit < enough
        && sight.explained()
        && Likeness.light(
                Thumbnail.glance(r.frame, size, sight.deep()),
                Thumbnail.glance(r.background, size, sight.deep()))
            < enough;
  }

  /** Adds to what the fit must leave out whatever large thing has just come before the camera. */
  BitMask withNewlyHidden(BitMask hidden, float[] raw, boolean deep, double lit) {
    if (thumbnail == null || lit > 1 - Sight.WIDE_SHARE) {
      return hidden;
    }
    Thumbnail frame = Thumbnail.of(raw, size, deep);
    return Likeness.of(frame, thumbnail).onlyHidden()
        ? hidden.or(Likeness.unlit(frame, thumbnail, size))
        : hidden;
  }

  /** Notes the light in which the model begins, if this is its first frame. */
  void open(Sight sight) {
    opening = opening == 0 ? brightness(sight) : opening;
  }

  /** Takes the thumbnail anew. */
  void review(Sight sight) {
    thumbnail = Thumbnail.of(sight.evidence().residuals().background, size, sight.deep());
  }

  /** Makes the next frame count as the model's first. */
  void reopen() {
    opening = 0;
  }

  void forget() {
    reopen();
    thumbnail = null;
  }

  void saveTo(SavedState scene) {
    scene.put("openingLight", (double) opening);
    if (thumbnail != null) {
      scene.put("thumbnail", thumbnail.save());
    }
  }

  /** Release 1.0 saved none of it; the next frame sets it. */
  void restoreFrom(SavedState scene) {
    opening = scene.has("openingLight") ? (float) scene.getDouble("openingLight") : 0;
    thumbnail = scene.has("thumbnail") ? Thumbnail.restore(scene.getChild("thumbnail")) : null;
  }

  private float brightness(Sight sight) {
    return Levels.mean(sight.evidence().residuals().background, size.pixels())
        + Planes.step(sight.deep());
  }
}
