package sparkrpca.jobs.stream;

import java.io.Serializable;
import java.util.Set;
import sparkrpca.Internal;
import sparkrpca.jobs.Product;
import sparkrpca.streaming.order.ReorderPolicy;
import sparkrpca.vision.SeparatorSettings;

/**
 * How the streaming job runs.
 *
 * @param strict whether an unreadable frame fails the job instead of being skipped
 * @param once whether it stops at what is there
 * @param intervalSeconds the least time from one micro-batch to the next
 */
@Internal
public record StreamSettings(
    SeparatorSettings separator,
    Set<Product> products,
    ReorderPolicy patience,
    boolean strict,
    boolean once,
    double intervalSeconds)
    implements Serializable {

  public StreamSettings {
    if (products.contains(Product.OVERLAY)) {
      throw new IllegalArgumentException(
          "a stream has no end, so it cannot write an overlay video; use separate for that");
    }
    ReorderPolicy.checkSeconds("--interval", intervalSeconds);
  }
}
