package sparkrpca.vision.archive;

import sparkrpca.vision.Frame;
import sparkrpca.vision.SeparatorSettings;
import sparkrpca.vision.image.WorkingSize;

/** A frame at its working size. */
record WorkingFrame(WorkingSize size, Frame frame) {
  static WorkingFrame of(Frame input, SeparatorSettings settings) {
    WorkingSize size = WorkingSize.of(input, settings);
    return new WorkingFrame(size, size.reduce(input));
  }

  /** Whether it came at the same size as another, in colour or not. */
  boolean fits(WorkingSize other) {
    return size.inputWidth() == other.inputWidth() && size.inputHeight() == other.inputHeight();
  }
}
