package sparkrpca.frames;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import sparkrpca.InputException;
import sparkrpca.codec.Image;
import sparkrpca.codec.VideoIndex;
import sparkrpca.codec.VideoReader;
import sparkrpca.storage.Storage;

/** A video file as a stream. */
record VideoClip(String stream, VideoIndex index) implements Clip {
  private static final String NAME_PADDING = "000000";

  @Override
  public String path() {
    return index.path();
  }

  @Override
  public long frames() {
    return index.frames();
  }

  @Override
  public int width() {
    return index.width();
  }

  @Override
  public int height() {
    return index.height();
  }

  @Override
  public boolean seekable() {
    return index.seekable();
  }

  @Override
  public Optional<Skipped> damage() {
    return Optional.ofNullable(index.damage()).map(reason -> new Skipped(path(), reason));
  }

  @Override
  public Clip slice(long from, long to) {
    return new VideoClip(stream, index.slice(from, to));
  }

  @Override
  public FrameReader reader(Storage storage, Image.Layout layout) {
    VideoReader video = new VideoReader(storage, index, layout);
    return new FrameReader() {
      @Override
      public @Nullable Slot read(long number) {
        if (!video.moveTo(number)) {
          return null;
        }
        String digits = Long.toString(number);
        String name =
            NAME_PADDING.substring(Math.min(digits.length(), NAME_PADDING.length())) + digits;
        try {
          return new Slot(number, video.time(), path(), name, video.image(), "");
        } catch (InputException e) {
          return new Slot(number, video.time(), path(), name, null, String.valueOf(e.getMessage()));
        }
      }

      @Override
      public void close() {
        video.close();
      }
    };
  }
}
