/**
 * Fits the background of a view to a sparse sample of a recording, in batch. Read {@link
 * sparkrpca.vision.survey.Survey} first.
 */
package sparkrpca.vision.survey;
