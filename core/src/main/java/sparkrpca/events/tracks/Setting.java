package sparkrpca.events.tracks;

/** What a track is judged against. */
record Setting(Picture picture, Cadence cadence, Clutter clutter) {
  /** Whether one look at this patch is all that there will be, and is enough. */
  boolean showsAThing(Patch patch) {
    return cadence.photographs() && looksLikeAThing(patch);
  }

  /** Whether a patch that keeps still could be a clock's hours or minutes. */
  boolean couldBeDigits(Patch patch) {
    return picture.isAsLowAsText(patch.box()) && clutter.isInLineWithRestless(picture, patch.box());
  }

  boolean isRestless(Patch patch) {
    return clutter.isRestless(picture, patch.box());
  }

  /**
   * Whether a patch passes for a thing without having travelled: not noise, text or foliage.
   * Animals come and go at one place of a trail camera's photographs, so there it may be restless.
   */
  boolean looksLikeAThing(Patch patch) {
    return picture.isSubstantial(patch)
        && !picture.isInTextMargin(patch.box())
        && (cadence.photographs() || !isRestless(patch));
  }
}
