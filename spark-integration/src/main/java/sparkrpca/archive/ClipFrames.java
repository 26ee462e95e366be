package sparkrpca.archive;

import org.jspecify.annotations.Nullable;
import sparkrpca.codec.Image;
import sparkrpca.frames.clips.Clip;
import sparkrpca.frames.clips.DecodedFrame;
import sparkrpca.frames.clips.FrameReader;
import sparkrpca.vision.SeparatorSettings;
import sparkrpca.vision.archive.FrameSource;
import sparkrpca.vision.image.WorkingFrame;

/** A clip's frames for the survey. One that cannot be read is left out; its own task reports it. */
record ClipFrames(Clip clip, FrameReader reader) implements FrameSource {
  @Override
  public long frames() {
    return clip.frames();
  }

  @Override
  public @Nullable WorkingFrame read(long number, SeparatorSettings settings) {
    Feed.stopIfKilled();
    DecodedFrame decoded = number < clip.frames() ? reader.read(number) : null;
    Image image = decoded == null ? null : decoded.image();
    return image == null ? null : image.toWorking(settings);
  }

  @Override
  public long cheapFrameAt(long number) {
    return clip.keyFrameAt(number);
  }
}
