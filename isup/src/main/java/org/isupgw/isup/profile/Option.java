package org.isupgw.isup.profile;

import java.util.Map;

/**
 * A typed setting of a profile. Declare it as a constant beside the procedure that reads it, and
 * set it in the file of each profile that differs from the default. Its values must be immutable.
 */
public final class Option<T> {
  private final String name;
  private final T byDefault;

  private Option(String name, T byDefault) {
    this.name = name;
    this.byDefault = byDefault;
  }

  public static <T> Option<T> of(String name, T byDefault) {
    return new Option<>(name, byDefault);
  }

  @SuppressWarnings("unchecked") // Profile.Builder.set stores only a T under an Option<T>.
  T in(Map<Option<?>, Object> values) {
    return (T) values.getOrDefault(this, byDefault);
  }

  @Override
  public String toString() {
    return name;
  }
}
