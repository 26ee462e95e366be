package sparkrpca.vision;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import sparkrpca.InputException;
import sparkrpca.Internal;
import sparkrpca.Limits;
import sparkrpca.state.SavedState;
import sparkrpca.vision.image.Planes;
import sparkrpca.vision.pixels.BitMask;

/**
 * The part of the picture in which foreground is reported: the union of some rectangles.
 *
 * @param boxes the rectangles; none means the whole picture
 * @param width of the picture that they were drawn on, which is stretched over each frame; 0 if
 *     they are in the frames' own pixels
 * @param height of that picture, or 0
 */
public record Region(List<Box> boxes, int width, int height) implements Serializable {
  /** The whole picture. */
  public static final Region EVERYWHERE = new Region(List.of(), 0, 0);

  /** A rectangle, by its top-left corner and size. */
  public record Box(int x, int y, int width, int height) implements Serializable {
    public Box {
      if (x < 0 || y < 0 || width < 1 || height < 1) {
        throw new IllegalArgumentException(
            "the region %s,%s,%s,%s must have a corner at 0,0 or beyond and a size of at least 1"
                .formatted(x, y, width, height));
      }
    }
  }

  public Region {
    boxes = List.copyOf(boxes);
    if (width != 0 || height != 0) {
      Limits.checkFrame("the region's picture", width, height);
    }
  }

  /** Rectangles in the frames' own pixels. */
  public static Region of(List<Box> boxes) {
    return new Region(boxes, 0, 0);
  }

  /** The pixels of a picture that are more than half as bright as its brightest. */
  public static Region of(Frame picture) {
    float[] luma = new float[picture.width() * picture.height()];
    Planes.read(picture, luma);
    float brightest = 0;
    for (float value : luma) {
      brightest = Math.max(brightest, value);
    }
    if (brightest == 0) {
      throw new InputException("the region's picture is all black; paint the region white");
    }
    BitMask bright = BitMask.above(luma, brightest / 2, picture.width(), picture.height());
    List<Box> boxes = new ArrayList<>();
    bright.forEachRun((y, from, to) -> boxes.add(new Box(from, y, to - from, 1)));
    return new Region(boxes, picture.width(), picture.height());
  }

  /** This region on a frame. Refuses one that misses the frame, whose masks would all be empty. */
  @Internal
  public BitMask draw(int frameWidth, int frameHeight) {
    BitMask bits = new BitMask(frameWidth, frameHeight);
    double scaleX = width == 0 ? 1 : (double) frameWidth / width;
    double scaleY = height == 0 ? 1 : (double) frameHeight / height;
    for (Box box : boxes) {
      int left = (int) Math.min(frameWidth, Math.round(box.x * scaleX));
      int right = (int) Math.min(frameWidth, Math.round(((double) box.x + box.width) * scaleX));
      long bottom = Math.min(frameHeight, Math.round(((double) box.y + box.height) * scaleY));
      for (long y = Math.round(box.y * scaleY); y < bottom; y++) {
        bits.setRun((int) y, left, right);
      }
    }
    if (bits.count() == 0) {
      throw new InputException(
          "the region of interest lies outside the %sx%s frames; give it in their pixels"
              .formatted(frameWidth, frameHeight));
    }
    return bits;
  }

  SavedState save() {
    long[] corners =
        boxes.stream().flatMapToLong(b -> LongStream.of(b.x, b.y, b.width, b.height)).toArray();
    return new SavedState("region").put("boxes", corners).put("width", width).put("height", height);
  }

  static Region restore(SavedState state) {
    long[] v = state.getLongs("boxes");
    List<Box> boxes = new ArrayList<>();
    for (int i = 0; i + 3 < v.length; i += 4) {
      boxes.add(new Box((int) v[i], (int) v[i + 1], (int) v[i + 2], (int) v[i + 3]));
    }
    return new Region(
        boxes,
        state.getInt("width", 0, Limits.FRAME_PIXELS),
        state.getInt("height", 0, Limits.FRAME_PIXELS));
  }
}
