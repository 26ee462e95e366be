package sparkrpca.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.datasets.MaskScore;

/** The page for separated video. Its bounds keep it under 20 MB whatever the input. */
@Internal
public final class VideoReport {
  private static final int MOST_STREAMS = 200;
  private static final int MOST_EVENTS = 6000;
  private static final int MOST_EVENTS_OF_A_STREAM = 300;
  private static final int MOST_NOTES = 100;

  /** Before base 64, which adds a third. */
  private static final int PICTURE_BYTES = 10_000_000;

  private VideoReport() {}

  /**
   * The page.
   *
   * @param scores by stream, for those that had ground truth
   * @param facts headline values by label, such as the method
   * @param skipped what could not be read, in words
   * @param overlay what each stream's overlay video is called in its folder, if it has one
   */
  public static byte[] render(
      Collection<StreamDigest> digests,
      Map<String, MaskScore> scores,
      Map<String, String> facts,
      List<String> skipped,
      @Nullable String overlay) {
    List<String> busiest =
        digests.stream()
            .sorted(Comparator.comparingInt(digest -> -digest.events().size()))
            .limit(MOST_STREAMS)
            .map(StreamDigest::stream)
            .toList();
    List<Map<String, Object>> streams = new ArrayList<>();
    for (StreamDigest digest : digests) {
      if (busiest.contains(digest.stream())) {
        streams.add(stream(digest, scores.get(digest.stream()), busiest.size()));
      }
    }
    return Page.render(
        "video.js",
        Map.of(
            "facts",
            facts.entrySet().stream().map(fact -> List.of(fact.getKey(), fact.getValue())).toList(),
            "streamCount",
            digests.size(),
            "streams",
            streams,
            "overlay",
            overlay == null ? "" : overlay,
            "moreSkipped",
            skipped.size() > MOST_NOTES,
            "skipped",
            skipped.subList(0, Math.min(MOST_NOTES, skipped.size()))));
  }

  private static Map<String, Object> stream(
      StreamDigest digest, @Nullable MaskScore score, int streams) {
    List<Event> events =
        digest.events().stream()
            .sorted(Comparator.comparingDouble(event -> -event.weight()))
            .limit(Math.min(MOST_EVENTS_OF_A_STREAM, MOST_EVENTS / streams))
            .toList();
    Map<String, Object> stream = new HashMap<>();
    stream.put("name", digest.stream());
    stream.put("frames", digest.frames());
    stream.put("activity", digest.activityCount());
    stream.put("sceneChanges", digest.sceneChangeCount());
    stream.put(
        "timeline",
        digest.timeline().moments().stream().map(moment -> point(moment.point())).toList());
    stream.put("moments", moments(digest, events, PICTURE_BYTES / streams));
    stream.put(
        "events",
        events.stream()
            .sorted(Comparator.comparingLong(event -> event.first().frame()))
            .map(VideoReport::event)
            .toList());
    if (score != null) {
      stream.put(
          "score",
          Map.of("f", score.f(), "precision", score.precision(), "recall", score.recall()));
    }
    return stream;
  }

  /** Events and the timeline take turns, each with its busiest first, until the bytes are spent. */
  private static Collection<Map<String, Object>> moments(
      StreamDigest digest, List<Event> events, int bytes) {
    List<Moment> gallery =
        digest.gallery().moments().stream()
            .sorted(Comparator.comparingDouble(moment -> -moment.point().share()))
            .toList();
    List<Moment> wanted = new ArrayList<>();
    for (int i = 0; i < Math.max(events.size(), gallery.size()); i++) {
      if (i < events.size()) {
        wanted.add(events.get(i).peak());
      }
      if (i < gallery.size()) {
        wanted.add(gallery.get(i));
      }
    }
    Map<Long, Map<String, Object>> kept = new TreeMap<>();
    for (Moment moment : wanted) {
      Moment.Pictures pictures = moment.pictures();
      if (pictures != null
          && pictures.bytes() <= bytes
          && !kept.containsKey(moment.point().frame())) {
        bytes -= pictures.bytes();
        kept.put(
            moment.point().frame(),
            Map.of(
                "at",
                point(moment.point()),
                "frame",
                pictures.frame(),
                "background",
                pictures.background(),
                "mask",
                pictures.mask()));
      }
    }
    return kept.values();
  }

  private static Map<String, Object> event(Event event) {
    return Map.of(
        "kind",
        event.kind(),
        "first",
        point(event.first()),
        "last",
        point(event.last()),
        "peak",
        event.peak().point().frame());
  }

  private static List<@Nullable Object> point(Point point) {
    return Arrays.asList(
        point.frame(), Page.orNull(point.time()), (float) point.share(), point.rank());
  }
}
