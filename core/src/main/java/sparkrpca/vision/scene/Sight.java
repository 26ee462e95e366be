package sparkrpca.vision.scene;

import sparkrpca.Internal;
import sparkrpca.vision.evidence.FrameEvidence;
import sparkrpca.vision.pixels.BitMask;

/**
 * What a frame shows, before anything is learned from it.
 *
 * @param frame as the tracker sees it, in its own coordinates
 * @param found its foreground
 * @param unseen the border of the model that it does not show
 */
@Internal
public record Sight(
    float[] frame,
    boolean deep,
    Aligner.Position position,
    BitMask found,
    BitMask unseen,
    FrameEvidence evidence) {

  /** A frame is of another scene if this share differs and that share of its landmarks is lost. */
  static final double WIDE_SHARE = 0.25;

  private static final double LOST_LANDMARKS = 0.6;

  /** It is so anyway if this share differs. */
  private static final double WHOLE_SHARE = 0.75;

  /** Landmarks that match this well lie where they should. */
  private static final double STEADY_MATCH = 0.8;

  /** Whether the frame lies on the model, by landmarks that match well where they were. */
  public boolean steady() {
    return position.match() >= STEADY_MATCH && position.dx() == 0 && position.dy() == 0;
  }

  /** Whether the model accounts for most of the frame. */
  public boolean explained() {
    return found.share() < WIDE_SHARE;
  }

  /**
   * A change of light keeps the landmarks, and so does a large object on all that it does not
   * cover. Another scene loses them and differs widely, or else it differs nearly everywhere.
   */
  public boolean strange() {
    return !explained() && (position.lost() >= LOST_LANDMARKS || found.share() >= WHOLE_SHARE);
  }
}
