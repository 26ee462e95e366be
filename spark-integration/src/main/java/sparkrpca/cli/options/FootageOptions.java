package sparkrpca.cli.options;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import sparkrpca.Internal;
import sparkrpca.jobs.Product;

/** How footage is read and which pictures are written, for all the commands that read it. */
@Internal
public final class FootageOptions {
  private static final String NONE = "none";

  @Option(
      names = "--write",
      split = ",",
      paramLabel = "WHAT",
      description =
          "Any of masks, backgrounds and (not for stream) overlay and clips; or none. Default: clips for scan, else masks.")
  List<String> written = new ArrayList<>();

  @Option(names = "--strict", description = "Fail on an unreadable frame instead of skipping it.")
  boolean strict;

  @Option(
      names = "--fps",
      paramLabel = "RATE",
      description = "Gives times to images, and to raw video that states no rate.")
  @Nullable Double rate;

  public boolean strict() {
    return strict;
  }

  /** What a live stream is to write. */
  public Set<Product> products() {
    Set<Product> products = products(Product.MASKS);
    if (products.contains(Product.CLIPS)) {
      throw new IllegalArgumentException(
          "stream cuts no clips; run scan on the same files for those");
    }
    return products;
  }

  public Set<Product> products(Product byDefault) {
    if (written.isEmpty()) {
      return Set.of(byDefault);
    }
    if (written.size() == 1 && written.get(0).equalsIgnoreCase(NONE)) {
      return Set.of();
    }
    return written.stream().map(this::product).collect(Collectors.toUnmodifiableSet());
  }

  /** Frames a second of images, or 0 if unknown. */
  public double imageRate() {
    if (rate != null && !(rate > 0 && Double.isFinite(rate))) {
      throw new IllegalArgumentException("--fps is " + rate + "; it must be above 0");
    }
    return rate == null ? 0 : rate;
  }

  private Product product(String name) {
    for (Product product : Product.values()) {
      if (product.name().equalsIgnoreCase(name.strip())) {
        return product;
      }
    }
    throw new IllegalArgumentException(
        "--write is '%s'; give any of masks, backgrounds, overlay and clips, or none alone"
            .formatted(String.join(",", written)));
  }
}
