/**
 * The public Spark ML stages. Read {@code RobustPCA} first for batch fits, and {@code KeyedStage}
 * for the online stages.
 */
package sparkrpca.ml;
