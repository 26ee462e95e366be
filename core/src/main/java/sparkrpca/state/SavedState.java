package sparkrpca.state;

import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import sparkrpca.InputException;
import sparkrpca.Internal;

/**
 * The saved form of a model or tracker: a kind and named fields, some of them nested states. Arrays
 * are not copied, so encode a state before its owner moves on. Getters check type and length, which
 * keeps a damaged state from sizing an allocation: read the arrays first, then build on them.
 */
@Internal
public final class SavedState {
  private final String kind;
  private final Map<String, Object> fields = new LinkedHashMap<>();

  /** An empty state; the kind names what wrote it, such as a method. */
  public SavedState(String kind) {
    this.kind = kind;
  }

  public String kind() {
    return kind;
  }

  /** Returns this state if it is of the given kind. */
  public SavedState expect(String expectedKind) {
    if (!kind.equals(expectedKind)) {
      throw new InputException("the saved state holds " + kind + ", not " + expectedKind);
    }
    return this;
  }

  public boolean has(String name) {
    return fields.containsKey(name);
  }

  public SavedState put(String name, long value) {
    return putField(name, value);
  }

  public SavedState put(String name, double value) {
    return putField(name, value);
  }

  public SavedState put(String name, boolean value) {
    return put(name, value ? 1 : 0);
  }

  public SavedState put(String name, String value) {
    return putField(name, value);
  }

  public SavedState put(String name, byte[] values) {
    return putField(name, values);
  }

  public SavedState put(String name, long[] values) {
    return putField(name, values);
  }

  public SavedState put(String name, float[] values) {
    return putField(name, values);
  }

  public SavedState put(String name, double[] values) {
    return putField(name, values);
  }

  public SavedState put(String name, SavedState child) {
    return putField(name, child);
  }

  /** Stores the first {@code count} columns. */
  public SavedState put(String name, float[][] columns, int count) {
    SavedState child = new SavedState("columns");
    for (int j = 0; j < count; j++) {
      child.put(Integer.toString(j), columns[j]);
    }
    return put(name, child);
  }

  /** Puts a child that holds the items' states in order. */
  public <T> SavedState putList(String name, Collection<T> items, Function<T, SavedState> save) {
    SavedState list = new SavedState("list");
    items.forEach(item -> list.put(Integer.toString(list.fields.size()), save.apply(item)));
    return put(name, list);
  }

  public <T> List<T> getList(String name, Function<SavedState, T> restore) {
    SavedState list = getChild(name);
    return list.fields.keySet().stream().map(list::getChild).map(restore).toList();
  }

  public long getLong(String name) {
    return get(name, Long.class);
  }

  /** A whole number that must lie within the bounds, both included. */
  public int getInt(String name, int least, int most) {
    long value = getLong(name);
    if (value < least || value > most) {
      throw damaged(name + " is " + value + ", outside " + least + " to " + most);
    }
    return (int) value;
  }

  public boolean getBoolean(String name) {
    return getInt(name, 0, 1) == 1;
  }

  public double getDouble(String name) {
    return get(name, Double.class);
  }

  public String getString(String name) {
    return get(name, String.class);
  }

  public SavedState getChild(String name) {
    return get(name, SavedState.class);
  }

  public byte[] getBytes(String name) {
    return get(name, byte[].class);
  }

  public byte[] getBytes(String name, long length) {
    checkLength(name, getBytes(name).length, length);
    return getBytes(name);
  }

  public long[] getLongs(String name) {
    return get(name, long[].class);
  }

  public long[] getLongs(String name, long length) {
    checkLength(name, getLongs(name).length, length);
    return getLongs(name);
  }

  public float[] getFloats(String name, long length) {
    float[] values = get(name, float[].class);
    checkLength(name, values.length, length);
    return values;
  }

  public double[] getDoubles(String name) {
    return get(name, double[].class);
  }

  public double[] getDoubles(String name, long length) {
    checkLength(name, getDoubles(name).length, length);
    return getDoubles(name);
  }

  /** Columns of the given length, as many as were stored. */
  public float[][] getColumns(String name, long length) {
    SavedState child = getChild(name);
    float[][] columns = new float[child.fields.size()][];
    for (int j = 0; j < columns.length; j++) {
      columns[j] = child.getFloats(Integer.toString(j), length);
    }
    return columns;
  }

  /** The fields in the order they were put. */
  public Map<String, Object> fields() {
    return Collections.unmodifiableMap(fields);
  }

  /** The refusal of a state whose fields do not fit together. */
  public InputException damaged(String fault) {
    return new InputException("the saved " + kind + " state is damaged: " + fault);
  }

  SavedState putField(String name, Object value) {
    fields.put(name, value);
    return this;
  }

  private <T> T get(String name, Class<T> type) {
    Object value = fields.get(name);
    if (value == null || !type.isInstance(value)) {
      throw damaged(name + " is missing or of the wrong type");
    }
    return type.cast(value);
  }

  private void checkLength(String name, int actual, long expected) {
    if (actual != expected) {
      throw damaged(name + " has " + actual + " values where " + expected + " belong");
    }
  }
}
