package sparkrpca.frames.clips;

/** A clip of still pictures, which have times only if the user gives a frame rate. */
interface Stills extends Clip {

  ImageGeometry geometry();

  /** Frames a second, or 0 if unknown. */
  double rate();

  @Override
  default int width() {
    return geometry().width();
  }

  @Override
  default int height() {
    return geometry().height();
  }

  @Override
  default double seconds() {
    return rate() > 0 ? frames() / rate() : 0;
  }
}
