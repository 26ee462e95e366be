package sparkrpca.events.tracks;

/** What a track is judged against. */
record Setting(Picture picture, Cadence cadence, Clutter clutter) {
  boolean isRestless(Patch patch) {
    return clutter.isRestless(picture, patch.box());
  }

  /** Whether a patch passes for a thing without having travelled: not noise, text or foliage. */
  boolean looksLikeAThing(Patch patch) {
    return picture.isSubstantial(patch)
        && !picture.isInTextMargin(patch.box())
        && !isRestless(patch);
  }
}
