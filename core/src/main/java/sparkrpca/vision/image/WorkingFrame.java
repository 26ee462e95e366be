package sparkrpca.vision.image;

import sparkrpca.Internal;
import sparkrpca.vision.Frame;
import sparkrpca.vision.SeparatorSettings;

/** A frame at its working size. */
@Internal
public record WorkingFrame(WorkingSize size, Frame frame) {
  public static WorkingFrame of(Frame input, SeparatorSettings settings) {
    WorkingSize size = WorkingSize.of(input, settings);
    return new WorkingFrame(size, size.reduce(input));
  }

  /** Whether it came at the same size as another, in colour or not. */
  public boolean fits(WorkingSize other) {
    return size.inputWidth() == other.inputWidth() && size.inputHeight() == other.inputHeight();
  }
}
