package sparkrpca.frames.clips;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.codec.Image;
import sparkrpca.codec.video.FrameTimes;
import sparkrpca.codec.video.VideoIndex;
import sparkrpca.codec.video.VideoReader;
import sparkrpca.frames.inputs.Skipped;
import sparkrpca.storage.Storage;

/** A video file as a stream. */
@Internal
public record VideoClip(String stream, VideoIndex index) implements Clip {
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
  public long keyFrameAt(long frame) {
    return seekable() ? Math.min(frame, index.keyframeBefore(frame).number()) : 0;
  }

  @Override
  public long keyFrameBefore(double time) {
    return seekable() ? index.keyframeAtTime(time).number() : 0;
  }

  @Override
  public int[] packetSizes(Storage storage, long from, long to) {
    return seekable() ? index.packetSizes(storage, from, to) : new int[0];
  }

  @Override
  public double seconds() {
    return index.timing().seconds();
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
  public FrameReader outline(Storage storage, boolean timed) {
    FrameTimes times = new FrameTimes(storage, index);
    if (!seekable() || (timed && !times.known())) {
      return reader(storage, Image.Layout.PLANES);
    }
    return FrameReader.of(
        number ->
            number >= frames()
                ? null
                : DecodedFrame.unread(number, timed ? times.at(number) : null, path()));
  }

  @Override
  public FrameReader reader(Storage storage, Image.Layout layout) {
    VideoReader video = new VideoReader(storage, index, layout);
    return new FrameReader() {
      @Override
      public @Nullable DecodedFrame read(long number) {
        return video.moveTo(number)
            ? DecodedFrame.read(
                number, video.time(), path(), DecodedFrame.nameOf(number), video::image)
            : null;
      }

      @Override
      public void close() {
        video.close();
      }
    };
  }
}
