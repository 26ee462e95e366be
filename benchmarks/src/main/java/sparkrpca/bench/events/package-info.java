/**
 * How well and how fast {@code scan} finds events, beside DVR-Scan. Read {@link
 * sparkrpca.bench.events.EventAccuracy} first.
 */
package sparkrpca.bench.events;
