package sparkrpca.detection;

import sparkrpca.Internal;

/** What a {@link Detector} found, and how it took time into account. */
@Internal
public record Detection(Cells cells, RowScores rows, Timing timing) {}
