package sparkrpca.online;

import java.util.List;
import java.util.function.BiFunction;
import sparkrpca.Internal;

/**
 * An online method as the entry points offer it.
 *
 * @param name what users call it
 * @param options its own parameters
 * @param factory makes a tracker that has seen nothing
 */
@Internal
public record Method(
    String name, List<Option> options, BiFunction<TrackerSettings, SampleShape, Tracker> factory) {}
