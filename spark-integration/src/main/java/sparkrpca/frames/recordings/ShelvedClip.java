package sparkrpca.frames.recordings;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import sparkrpca.InputException;
import sparkrpca.codec.Image;
import sparkrpca.codec.video.VideoIndex;
import sparkrpca.frames.clips.Clip;
import sparkrpca.frames.clips.FrameReader;
import sparkrpca.frames.clips.VideoClip;
import sparkrpca.frames.inputs.Skipped;
import sparkrpca.storage.Storage;

/**
 * A video whose key frames are on an {@link IndexShelf}. Until it is fetched, it answers as if it
 * had only its first.
 */
record ShelvedClip(VideoClip brief, String pack, long key) implements Clip {

  /** Gives clips their key frames back. Clips in order read each pack about once. */
  static final class Fetcher implements UnaryOperator<Clip> {
    private final Storage storage;
    private final Map<Long, VideoIndex> held = new HashMap<>();

    Fetcher(Storage storage) {
      this.storage = storage;
    }

    @Override
    public Clip apply(Clip clip) {
      if (!(clip instanceof ShelvedClip shelved)) {
        return clip;
      }
      if (!held.containsKey(shelved.key)) {
        IndexShelf.read(storage, shelved.pack).forEach(one -> held.put(one.key(), one.index()));
      }
      VideoIndex index = held.get(shelved.key);
      if (index == null) {
        throw new InputException(shelved.pack + " is damaged; run again with --resume");
      }
      return new VideoClip(clip.stream(), index);
    }
  }

  @Override
  public String stream() {
    return brief.stream();
  }

  @Override
  public String path() {
    return brief.path();
  }

  @Override
  public long frames() {
    return brief.frames();
  }

  @Override
  public int width() {
    return brief.width();
  }

  @Override
  public int height() {
    return brief.height();
  }

  @Override
  public long keyFrameAt(long frame) {
    return 0;
  }

  @Override
  public long keyFrameBefore(double time) {
    return 0;
  }

  @Override
  public double seconds() {
    return brief.seconds();
  }

  @Override
  public Optional<Skipped> damage() {
    return brief.damage();
  }

  @Override
  public Clip slice(long from, long to) {
    return this;
  }

  @Override
  public FrameReader reader(Storage storage, Image.Layout layout) {
    return new Fetcher(storage).apply(this).reader(storage, layout);
  }
}
