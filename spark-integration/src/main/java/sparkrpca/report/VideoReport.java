package sparkrpca.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.IntToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.datasets.MaskScore;
import sparkrpca.events.Event;
import sparkrpca.events.tracks.Grid;
import sparkrpca.report.digest.Moment;
import sparkrpca.report.digest.Point;
import sparkrpca.report.digest.StreamDigest;

/**
 * The review page for video. Its pictures and charts stay under 20 MB whatever the input; to that
 * come the {@link EventList} and a line for each stream.
 *
 * @param facts headline values by label, such as the method
 * @param skipped what could not be read, in words
 * @param notes how the inputs were understood, in sentences
 * @param overlay what each stream's overlay video is called in its folder, or an empty text
 * @param thumbnail gives the JPEG of a stream's frame, or null if it is gone
 */
@Internal
public record VideoReport(
    List<ReportedStream> streams,
    Map<String, String> facts,
    List<String> skipped,
    List<String> notes,
    String overlay,
    BiFunction<ReportedStream, Long, byte @Nullable []> thumbnail) {

  private static final int MOST_DETAILED = 200;
  private static final int MOST_NOTES = 100;

  /** Before base 64, which adds a third. */
  private static final int PICTURE_BYTES = 8_000_000;

  /** The positions of the streams that get pictures and a chart: those with the most activity. */
  public static Set<Integer> detailed(int streams, IntToLongFunction activity) {
    return IntStream.range(0, streams)
        .boxed()
        .sorted(Comparator.comparingLong(i -> -activity.applyAsLong(i)))
        .limit(MOST_DETAILED)
        .collect(Collectors.toSet());
  }

  public byte[] render() {
    Set<Integer> busiest =
        detailed(streams.size(), i -> streams.get(i).counts().applyAsLong(Event.Kind.ACTIVITY));
    List<Map<String, Object>> described =
        new LazyList<>(
            streams.size(),
            i -> {
              Map<String, Object> entry = outline(streams.get(i));
              if (busiest.contains(i)) {
                StreamDigest digest = streams.get(i).details().get();
                entry.put("details", details(digest, PICTURE_BYTES / busiest.size()));
              }
              return entry;
            });
    return Page.render(
        List.of(
            "review-data.js",
            "review-time.js",
            "review-events.js",
            "review-streams.js",
            "review.js",
            "review.css"),
        Map.of(
            "facts",
            facts.entrySet().stream().map(fact -> List.of(fact.getKey(), fact.getValue())).toList(),
            "streams",
            described,
            "events",
            new EventList(streams).data(thumbnail),
            "grid",
            List.of(Grid.COLUMNS, Grid.ROWS),
            "overlay",
            overlay,
            "skipped",
            shortened(skipped),
            "notes",
            shortened(notes)));
  }

  private static List<String> shortened(List<String> lines) {
    return lines.size() <= MOST_NOTES
        ? lines
        : Stream.concat(lines.stream().limit(MOST_NOTES), Stream.of("summary.json names more."))
            .toList();
  }

  private static Map<String, Object> outline(ReportedStream stream) {
    Map<String, Object> entry = new HashMap<>();
    entry.put("name", stream.name());
    entry.put("camera", stream.camera());
    entry.put("folder", stream.folder());
    entry.put("frames", stream.frames());
    entry.put(
        "counts", Arrays.stream(Event.Kind.values()).map(stream.counts()::applyAsLong).toList());
    entry.put("zone", stream.zone() == null ? "" : stream.zone().getId());
    entry.put(
        "recorded",
        stream.recorded().stream()
            .map(
                span ->
                    List.of(
                        EventList.localSeconds(span.start(), stream.zone()),
                        EventList.localSeconds(span.end(), stream.zone())))
            .toList());
    MaskScore score = stream.score();
    if (score.frames() > 0) {
      entry.put(
          "score",
          Map.of("f", score.f(), "precision", score.precision(), "recall", score.recall()));
    }
    return entry;
  }

  private static Map<String, Object> details(StreamDigest digest, int pictureBytes) {
    return Map.of(
        "timeline", digest.timeline().stream().map(VideoReport::point).toList(),
        "moments", moments(digest, pictureBytes),
        "heat", digest.places().heat(),
        "ignored", digest.places().ignored());
  }

  /** The busiest first, until the bytes are spent. */
  private static Collection<Map<String, Object>> moments(StreamDigest digest, int bytes) {
    List<Moment> gallery = new ArrayList<>(digest.gallery());
    gallery.sort(Comparator.comparingDouble(moment -> -moment.point().share()));
    Map<Long, Map<String, Object>> kept = new TreeMap<>();
    for (Moment moment : gallery) {
      Moment.Pictures pictures = moment.pictures();
      if (pictures != null && pictures.bytes() <= bytes) {
        bytes -= pictures.bytes();
        kept.put(
            moment.point().frame(),
            Map.of(
                "at", point(moment.point()),
                "frame", pictures.frame(),
                "background", pictures.background(),
                "mask", pictures.mask()));
      }
    }
    return kept.values();
  }

  private static List<@Nullable Object> point(Point point) {
    return Arrays.asList(
        point.frame(), Page.orNull(point.time()), (float) point.share(), point.rank());
  }
}
