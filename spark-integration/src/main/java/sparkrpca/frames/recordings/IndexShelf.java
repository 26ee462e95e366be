package sparkrpca.frames.recordings;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.io.output.CloseShieldOutputStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.codec.video.VideoIndex;
import sparkrpca.frames.clips.Clip;
import sparkrpca.frames.clips.VideoClip;
import sparkrpca.storage.Entry;
import sparkrpca.storage.Fingerprint;
import sparkrpca.storage.Storage;
import sparkrpca.tasks.InTasks;

/**
 * Videos' indexes, kept as files. Key frames grow with the footage, so they go from the task that
 * finds them to the tasks that need them without passing the driver. And a video that is on the
 * shelf need not be read again to be counted. Each file is a pack of one task's indexes.
 */
@Internal
public record IndexShelf(Storage storage, String folder) implements Serializable {
  /** So few key frames take no more room on the driver than the name of their pack. */
  private static final int FEW_KEY_FRAMES = 2;

  private static final String EXTENSION = ".json.gz";

  private static final ObjectMapper JSON =
      new ObjectMapper()
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
          .enable(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES);

  /**
   * What it takes a pass over a video to learn.
   *
   * @param key stands for the file, its version, and how it was opened
   * @param pack where all its key frames are; null if the index has them
   */
  record Indexed(long key, VideoIndex index, List<Sketch> ends, @Nullable String pack)
      implements Serializable {

    Clip clip(String stream) {
      VideoClip video = new VideoClip(stream, index);
      return pack == null ? video : new ShelvedClip(video, pack, key);
    }

    private Indexed leftIn(String path) {
      return index.keyframes().size() <= FEW_KEY_FRAMES
          ? this
          : new Indexed(key, index.slice(0, 0), ends, path);
    }
  }

  /** Stores indexes, and gives what the driver needs of them, by key. */
  Map<Long, Indexed> put(List<Indexed> videos) {
    if (videos.isEmpty()) {
      return Map.of();
    }
    long name = Fingerprint.of(videos.stream().map(Indexed::key).toList());
    String pack = Storage.child(folder, Fingerprint.name(name) + EXTENSION);
    storage.write(
        pack,
        out -> JSON.writeValue(new GZIPOutputStream(CloseShieldOutputStream.wrap(out)), videos));
    return brief(videos, pack);
  }

  /** What the driver needs of all that is on the shelf, by key. */
  Map<Long, Indexed> contents(Supplier<JavaSparkContext> spark) {
    Map<Long, Indexed> all = new HashMap<>();
    if (storage.stat(folder).isPresent()) {
      List<String> packs =
          storage.list(folder).stream()
              .map(Entry::path)
              .filter(path -> path.endsWith(EXTENSION))
              .toList();
      InTasks.map(spark, packs, pack -> brief(read(storage, pack), pack)).forEach(all::putAll);
    }
    return all;
  }

  /** A pack that is damaged, or of another release, is empty: its videos are indexed again. */
  static List<Indexed> read(Storage storage, String pack) {
    byte[] bytes = storage.read(pack);
    try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(bytes))) {
      return List.of(JSON.readValue(in.readAllBytes(), Indexed[].class));
    } catch (IOException e) {
      return List.of();
    }
  }

  @SuppressWarnings("NonApiType") // It has to be Serializable.
  private static HashMap<Long, Indexed> brief(List<Indexed> videos, String pack) {
    HashMap<Long, Indexed> brief = new HashMap<>();
    videos.forEach(video -> brief.put(video.key, video.leftIn(pack)));
    return brief;
  }
}
