package sparkrpca.frames.query;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.apache.spark.sql.sources.And;
import org.apache.spark.sql.sources.EqualNullSafe;
import org.apache.spark.sql.sources.EqualTo;
import org.apache.spark.sql.sources.Filter;
import org.apache.spark.sql.sources.GreaterThan;
import org.apache.spark.sql.sources.GreaterThanOrEqual;
import org.apache.spark.sql.sources.In;
import org.apache.spark.sql.sources.LessThan;
import org.apache.spark.sql.sources.LessThanOrEqual;
import org.apache.spark.sql.sources.Not;
import org.apache.spark.sql.sources.Or;
import org.apache.spark.sql.sources.StringContains;
import org.apache.spark.sql.sources.StringEndsWith;
import org.apache.spark.sql.sources.StringStartsWith;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.frames.clips.Clip;
import sparkrpca.frames.clips.VideoClip;
import sparkrpca.frames.recordings.Recording;

/**
 * The frames that a query's filters on {@code stream}, {@code frame} and {@code time} may let pass.
 * It errs on the side of more, so Spark must still apply the filters.
 */
@Internal
public record Selection(List<Filter> filters) {
  public static final Selection EVERYTHING = new Selection(List.of());

  private static final List<String> COLUMNS = List.of("stream", "frame", "time");

  /** Times are rounded on their way from a file to a stream. */
  private static final double SLACK_SECONDS = 1e-6;

  /** Keeps the filters that name one of those columns. */
  public static Selection of(Filter[] filters) {
    return new Selection(
        Arrays.stream(filters)
            .filter(filter -> Arrays.stream(filter.references()).anyMatch(COLUMNS::contains))
            .toList());
  }

  /** Whether a stream is worth opening. */
  public boolean mayHold(String stream) {
    return !within(new Axis(stream, null, 0, 0), Spans.ALL).isEmpty();
  }

  public Spans in(Clip clip) {
    boolean timed = clip.seekable() && clip.seconds() > 0;
    return within(new Axis(clip.stream(), timed ? clip : null, 0, 0), Spans.ALL);
  }

  /** In the recording's numbering; the filters speak of each stream's own. */
  public Spans in(Recording recording) {
    // Photographs are not evenly spaced, so their times say nothing of their numbers.
    boolean timed = recording.parts().stream().allMatch(part -> part.clip() instanceof VideoClip);
    return Spans.union(
        recording.streams().stream()
            .map(
                stream ->
                    within(
                        new Axis(
                            stream.name(),
                            timed ? recording : null,
                            stream.inRecording(0),
                            stream.start()),
                        Spans.of(stream.first(), stream.end())))
            .toList());
  }

  private Spans within(Axis axis, Spans frames) {
    return filters.stream().map(axis::passing).reduce(frames, Spans::and);
  }

  /**
   * How a stream's numbers and times lie in a clip.
   *
   * @param clip null if times cannot be looked up
   * @param origin the clip's number for the stream's frame 0
   * @param start the clip's time at the stream's time 0
   */
  private record Axis(String stream, @Nullable Clip clip, long origin, double start) {
    Spans passing(Filter filter) {
      Predicate<String> name = onName(filter instanceof Not not ? not.child() : filter);
      if (name != null) {
        return name.test(stream) != (filter instanceof Not) ? Spans.ALL : Spans.NONE;
      } else if (filter instanceof And and) {
        return passing(and.left()).and(passing(and.right()));
      } else if (filter instanceof Or or) {
        return passing(or.left()).or(passing(or.right()));
      } else if (filter instanceof In in) {
        return Spans.union(
            Arrays.stream(in.values()).map(value -> at(in.attribute(), value)).toList());
      } else if (filter instanceof EqualTo is) {
        return at(is.attribute(), is.value());
      } else if (filter instanceof EqualNullSafe is) {
        return at(is.attribute(), is.value());
      } else if (filter instanceof GreaterThan is) {
        return from(is.attribute(), is.value(), 1);
      } else if (filter instanceof GreaterThanOrEqual is) {
        return from(is.attribute(), is.value(), 0);
      } else if (filter instanceof LessThan is) {
        return upTo(is.attribute(), is.value(), 0);
      } else if (filter instanceof LessThanOrEqual is) {
        return upTo(is.attribute(), is.value(), 1);
      }
      return Spans.ALL;
    }

    private Spans at(String column, Object value) {
      return from(column, value, 0).and(upTo(column, value, 1));
    }

    private Spans from(String column, Object value, int past) {
      if (column.equals("frame") && value instanceof Long frame) {
        return Spans.of(inClip(frame) + past, Spans.END);
      } else if (column.equals("time") && value instanceof Double time && clip != null) {
        return Spans.of(
            time.isNaN() ? 0 : clip.keyFrameBefore(start + time - SLACK_SECONDS), Spans.END);
      }
      return Spans.ALL;
    }

    private Spans upTo(String column, Object value, int past) {
      if (column.equals("frame") && value instanceof Long frame) {
        return Spans.of(0, inClip(frame) + past);
      } else if (column.equals("time") && value instanceof Double time && clip != null) {
        // To Spark, NaN is above every number.
        return time.isNaN()
            ? Spans.ALL
            : Spans.of(0, groupEnd(clip, clip.keyFrameBefore(start + time + SLACK_SECONDS)));
      }
      return Spans.ALL;
    }

    private long inClip(long frame) {
      return origin + Math.max(-1, Math.min(Spans.END, frame));
    }

    /** The key frame after this one, or the clip's end. */
    private static long groupEnd(Clip clip, long key) {
      long low = key;
      long high = clip.frames();
      while (high - low > 1) {
        long middle = (low + high) >>> 1;
        if (clip.keyFrameAt(middle) > key) {
          high = middle;
        } else {
          low = middle;
        }
      }
      return high;
    }

    /** The test that a filter puts to the stream's name, if that is all it does. */
    private static @Nullable Predicate<String> onName(Filter filter) {
      if (!Arrays.equals(filter.references(), new String[] {"stream"})) {
        return null;
      } else if (filter instanceof EqualTo is) {
        return name -> name.equals(is.value());
      } else if (filter instanceof In in) {
        return Arrays.asList(in.values())::contains;
      } else if (filter instanceof StringStartsWith is) {
        return name -> name.startsWith(is.value());
      } else if (filter instanceof StringEndsWith is) {
        return name -> name.endsWith(is.value());
      } else if (filter instanceof StringContains is) {
        return name -> name.contains(is.value());
      }
      return null;
    }
  }
}
