package sparkrpca.state;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * A saved state with one field dropped or altered, as no checksum would show.
 *
 * @param mayPass whether it may still be sound, as with another number or a shorter window
 */
public record Damage(String what, SavedState state, boolean mayPass) {
  /** Every way to damage each field, nested ones too. */
  public static List<Damage> allOf(SavedState state) {
    return damages(state, "");
  }

  private static List<Damage> damages(SavedState state, String path) {
    List<Damage> damages = new ArrayList<>();
    boolean list = state.kind().equals("columns");
    for (Map.Entry<String, Object> field :
        state.fields().entrySet().stream().limit(list ? 2 : 99).toList()) {
      String name = field.getKey();
      Object value = field.getValue();
      String where = path + name;
      damages.add(new Damage(where + " dropped", with(state, name, copy -> {}), list));
      damages.add(new Damage(where + " as text", with(state, name, c -> c.put(name, "x")), false));
      for (Object other : alterations(value)) {
        boolean number = other instanceof Long || (other instanceof Double d && !d.isNaN());
        SavedState altered = with(state, name, copy -> put(copy, name, other));
        damages.add(new Damage(where + " as " + other, altered, number));
      }
      if (value instanceof SavedState child) {
        for (Damage inner : damages(child, where + ".")) {
          SavedState outer = with(state, name, copy -> copy.put(name, inner.state));
          damages.add(new Damage(inner.what, outer, inner.mayPass));
        }
      }
    }
    return damages;
  }

  private static List<Object> alterations(Object value) {
    if (value instanceof Long) {
      return List.of(-1L, 0L, (long) Integer.MAX_VALUE, Long.MAX_VALUE);
    } else if (value instanceof Double) {
      return List.of(Double.NaN, -1.0, 0.0);
    } else if (value instanceof float[] values) {
      float[] spoilt = Arrays.copyOf(values, Math.max(1, values.length));
      spoilt[0] = Float.NaN;
      return List.of(Arrays.copyOf(values, values.length + 1), spoilt);
    } else if (value instanceof double[] values) {
      double[] spoilt = Arrays.copyOf(values, Math.max(1, values.length));
      spoilt[0] = Double.POSITIVE_INFINITY;
      return List.of(Arrays.copyOf(values, values.length + 1), spoilt);
    } else if (value instanceof long[] values) {
      return List.of(Arrays.copyOf(values, values.length + 1));
    } else if (value instanceof byte[] values) {
      return List.of(Arrays.copyOf(values, values.length + 1));
    }
    return List.of();
  }

  /** A copy in which the edit takes the place of one field. */
  private static SavedState with(SavedState state, String edited, Consumer<SavedState> edit) {
    SavedState copy = new SavedState(state.kind());
    state.fields().entrySet().stream()
        .filter(field -> !field.getKey().equals(edited))
        .forEach(field -> put(copy, field.getKey(), field.getValue()));
    edit.accept(copy);
    return copy;
  }

  private static void put(SavedState state, String name, Object value) {
    if (value instanceof Long number) {
      state.put(name, number.longValue());
    } else if (value instanceof Double number) {
      state.put(name, number.doubleValue());
    } else if (value instanceof float[] values) {
      state.put(name, values);
    } else if (value instanceof double[] values) {
      state.put(name, values);
    } else if (value instanceof long[] values) {
      state.put(name, values);
    } else if (value instanceof byte[] values) {
      state.put(name, values);
    } else if (value instanceof String text) {
      state.put(name, text);
    } else {
      state.put(name, (SavedState) value);
    }
  }
}
