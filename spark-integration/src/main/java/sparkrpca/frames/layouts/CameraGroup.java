package sparkrpca.frames.layouts;

import java.util.List;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.frames.inputs.Input;
import sparkrpca.storage.Storage;

/**
 * Inputs whose paths say that they are one camera's, in order.
 *
 * @param home the path that the camera is to be named after
 * @param sure false if only their pictures can tell whether they are, as with clip1 and clip2
 */
@Internal
public record CameraGroup(String home, List<Member> members, boolean sure) {

  /**
   * One video file, or one folder of images.
   *
   * @param named the time in a video's path
   * @param part its number, where files are numbered rather than dated; else -1
   */
  public record Member(Input input, @Nullable ClockReading named, long part) {

    static Member plain(Input input) {
      return new Member(input, null, -1);
    }
  }

  /** An input that has no fellows. */
  public static CameraGroup alone(Member member) {
    String folder = Storage.parent(member.input.path());
    return new CameraGroup(Storage.child(folder, member.input.stream()), List.of(member), true);
  }
}
