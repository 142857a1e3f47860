package org.isupgw.isup;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The parts of a message (Q.767 C.1).
 *
 * @param opaque whether the octets after the type have a structure that the codec does not know
 */
record Layout(
    List<Parameter<?>> fixed,
    List<Parameter<?>> variable,
    List<Parameter<?>> optional,
    boolean hasOptionalPart,
    boolean opaque) {
  static final Layout TYPE_ONLY = new Layout(List.of(), List.of(), List.of(), false, false);
  static final Layout OPAQUE = new Layout(List.of(), List.of(), List.of(), false, true);

  static Layout layout() {
    return TYPE_ONLY;
  }

  Layout fixed(Parameter<?>... parameters) {
    return new Layout(List.of(parameters), variable, optional, hasOptionalPart, opaque);
  }

  Layout variable(Parameter<?>... parameters) {
    return new Layout(fixed, List.of(parameters), optional, hasOptionalPart, opaque);
  }

  Layout optional(Parameter<?>... parameters) {
    return optional(List.of(parameters));
  }

  Layout optional(List<Parameter<?>> parameters) {
    return new Layout(fixed, variable, parameters, true, opaque);
  }

  /** Gives the message an optional part, in which no parameter is defined. */
  Layout optionalPart() {
    return new Layout(fixed, variable, optional, true, opaque);
  }

  int mandatoryCount() {
    return fixed.size() + variable.size();
  }

  Parameter<?> mandatory(int index) {
    return index < fixed.size() ? fixed.get(index) : variable.get(index - fixed.size());
  }

  int pointerCount() {
    return variable.size() + (hasOptionalPart ? 1 : 0);
  }

  @Nullable Parameter<?> find(int code) {
    for (List<Parameter<?>> part : List.of(fixed, variable, optional)) {
      for (Parameter<?> parameter : part) {
        if (parameter.code() == code) {
          return parameter;
        }
      }
    }
    return null;
  }
}
