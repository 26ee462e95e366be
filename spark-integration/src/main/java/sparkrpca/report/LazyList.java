package sparkrpca.report;

import java.util.AbstractList;
import java.util.Objects;
import java.util.RandomAccess;
import java.util.function.IntFunction;
import sparkrpca.Internal;

/** A list whose items are made when they are asked for, so that JSON is written one at a time. */
@Internal
public final class LazyList<T> extends AbstractList<T> implements RandomAccess {
  private final int size;
  private final IntFunction<T> item;

  public LazyList(int size, IntFunction<T> item) {
    this.size = size;
    this.item = item;
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public T get(int index) {
    return item.apply(Objects.checkIndex(index, size));
  }
}
