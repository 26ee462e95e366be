package sparkrpca.vision;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import sparkrpca.datasets.MaskScore;
import sparkrpca.vision.archive.ArchiveSeparator;
import sparkrpca.vision.archive.FrameSource;
import sparkrpca.vision.image.Planes;

/** Small synthetic video with exact masks: a square before a textured wall, with sensor noise. */
final class Clip {
  static final int WIDTH = 96;
  static final int HEIGHT = 72;
  static final int SIDE = 18;

  private final List<Frame> frames = new ArrayList<>();
  private final List<byte[]> truth = new ArrayList<>();

  /** What one frame shows. Tests change its fields from these defaults. */
  static final class Shot {
    int width = WIDTH;
    int height = HEIGHT;

    /** Input pixels to a pixel of the scene. */
    int zoom = 1;

    int wall = 1;
    int cameraX;
    int cameraY;

    /** The camera's zoom, and its turn in radians, about the picture's middle. */
    double magnification = 1;

    double turn;

    /** Whether the wall's tiles run into each other, so that it can move by part of a pixel. */
    boolean smooth;

    boolean square;
    int x;
    int y;
    int side = SIDE;
    double squareLuma = 235;

    /** The light on the left and on the right half. */
    double leftGain = 1;

    double gain = 1;
    double pedestal;

    /** The share of the light that the corners lose. */
    double vignette;

    /** Rows of black at the top, and of white at the bottom. */
    int blackRows;

    int whiteRows;
    double saturation = 1;
    double noise = 2;
    boolean colour = true;
    boolean deep;

    Shot at(int left, int top) {
      square = true;
      x = left;
      y = top;
      return this;
    }

    /** The square crosses the picture again and again. */
    Shot crossing(int t) {
      return at(Math.abs(2 * t % 140 - 70) + 4, 24);
    }
  }

  /** What a separator made of each frame. */
  record Result(
      List<byte[]> masks, List<Integer> changes, List<byte[]> truth, List<Frame> backgrounds) {
    Result(List<byte[]> masks, List<Integer> changes, List<byte[]> truth) {
      this(masks, changes, truth, new ArrayList<>());
    }

    /** Of the worst frame. */
    double leastF(int from, int to) {
      return IntStream.range(from, to).mapToDouble(t -> f(t, t + 1)).min().orElseThrow();
    }

    double f(int from, int to) {
      return IntStream.range(from, to)
          .mapToObj(t -> MaskScore.of(masks.get(t), truth.get(t)))
          .reduce(MaskScore.EMPTY, MaskScore::plus)
          .f();
    }

    double largestShare(int from, int to) {
      return masks.subList(from, to).stream()
          .mapToDouble(
              m -> IntStream.range(0, m.length).filter(i -> m[i] != 0).count() / (double) m.length)
          .max()
          .orElseThrow();
    }

    private void add(Separation separation) {
      if (separation.sceneChange()) {
        changes.add(masks.size() - separation.changeLag());
      }
      masks.add(separation.mask());
      backgrounds.add(separation.background());
    }
  }

  Clip(int length, IntFunction<Shot> script) {
    SplittableRandom random = new SplittableRandom(length);
    for (int t = 0; t < length; t++) {
      render(script.apply(t), random);
    }
  }

  List<Frame> frames() {
    return frames;
  }

  Result causal(SeparatorSettings settings) {
    Result result = new Result(new ArrayList<>(), new ArrayList<>(), truth);
    Separator separator = new Separator(settings);
    frames.forEach(frame -> result.add(separator.next(frame)));
    return result;
  }

  Result archive(SeparatorSettings settings) {
    return archive(settings, frames.size());
  }

  /** In separate stretches of this length, as tasks would. */
  Result archive(SeparatorSettings settings, int stretch) {
    Result result = new Result(new ArrayList<>(), new ArrayList<>(), truth);
    for (int from = 0; from < frames.size(); from += stretch) {
      new ArchiveSeparator(settings, FrameSource.of(frames))
          .separate(from, from + stretch, (s, t) -> result.add(s));
    }
    return result;
  }

  Clip first(int count) {
    Clip first = new Clip(0, t -> new Shot());
    first.frames.addAll(frames.subList(0, count));
    first.truth.addAll(truth.subList(0, count));
    return first;
  }

  private void render(Shot s, SplittableRandom random) {
    byte[] data = new byte[Frame.byteCount(s.width, s.height, s.colour, s.deep)];
    Frame frame = new Frame(s.width, s.height, s.colour, s.deep, data);
    byte[] mask = new byte[s.width * s.height];
    int index = 0;
    for (int plane = 0; plane < Planes.count(frame); plane++) {
      int step = plane == 0 ? 1 : 2;
      for (int row = 0; row < s.height; row += step) {
        for (int column = 0; column < s.width; column += step) {
          int x = column / s.zoom;
          int y = row / s.zoom;
          boolean inside = s.square && x >= s.x && x < s.x + s.side && y >= s.y && y < s.y + s.side;
          mask[row * s.width + column] = (byte) (inside ? 255 : 0);
          double gain = s.gain * (2 * column < s.width ? s.leftGain : 1);
          double across = column - s.width / 2.0;
          double down = row - s.height / 2.0;
          gain *=
              1
                  - s.vignette
                      * 4
                      * (across * across + down * down)
                      / (s.width * s.width + s.height * s.height);
          double wall =
              s.smooth
                  ? smoothWall(s, plane, across, down)
                  : wall(s.wall, plane, x + s.cameraX, y + s.cameraY);
          double value =
              plane == 0
                  ? (inside ? s.squareLuma : 40 + 110 * wall)
                  : s.saturation * (inside ? 35 : 30 * wall - 20);
          double noise =
              s.noise
                  * (random.nextDouble() - 0.5)
                  * Math.sqrt(12)
                  * (plane == 0 ? 1 : s.saturation / 2);
          double level = (plane == 0 ? s.pedestal : 128) + gain * (value + noise);
          if (plane == 0 && (row < s.blackRows || row >= s.height - s.whiteRows)) {
            level = row < s.blackRows ? 0 : 255;
          }
          put(data, index++, level, s.deep);
        }
      }
    }
    frames.add(frame);
    truth.add(mask);
  }

  private static double smoothWall(Shot s, int plane, double across, double down) {
    double x = (Math.cos(s.turn) * across - Math.sin(s.turn) * down) / s.magnification + s.cameraX;
    double y = (Math.sin(s.turn) * across + Math.cos(s.turn) * down) / s.magnification + s.cameraY;
    int left = 6 * (int) Math.floor(x / 6);
    int top = 6 * (int) Math.floor(y / 6);
    double value = 0;
    for (int cornerX = left; cornerX <= left + 6; cornerX += 6) {
      for (int cornerY = top; cornerY <= top + 6; cornerY += 6) {
        value +=
            (6 - Math.abs(x - cornerX))
                * (6 - Math.abs(y - cornerY))
                / 36
                * wall(s.wall, plane, cornerX, cornerY);
      }
    }
    return value;
  }

  /** Tiles of random shades from 0 to 1; wall 0 is plain. */
  private static double wall(int wall, int plane, int x, int y) {
    long tile =
        (x + 500L + 2L * wall) / 6 * 7919
            + (y + 500L + 3L * wall) / 6 * 104_729
            + 31L * wall
            + plane;
    return wall == 0 ? 0.5 : new SplittableRandom(tile * 1_000_003).nextDouble();
  }

  private static void put(byte[] data, int index, double level, boolean deep) {
    long value = Math.round(Math.max(0, Math.min(255, level)) * (deep ? 256 : 1));
    data[deep ? 2 * index : index] = (byte) value;
    if (deep) {
      data[2 * index + 1] = (byte) (value >> 8);
    }
  }
}
