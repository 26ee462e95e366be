/**
 * Separation from fewer measurements than a sample has values. Read {@code MeasurementOperator}
 * first, then the sparse solver {@code Ramsia} and the tracker {@code Corpca}.
 */
package sparkrpca.compressive;
