package org.isupgw.isup;

import org.jspecify.annotations.Nullable;

/**
 * The value of a parameter made of bit fields. It keeps its octets, spare bits included. Start from
 * the {@code EMPTY} constant of the class that lists the fields:
 *
 * <pre>{@code BackwardCall.EMPTY.with(BackwardCall.CALLED_STATUS, CalledStatus.SUBSCRIBER_FREE)}
 * </pre>
 *
 * @param <K> the class that lists the fields
 */
public final class Indicators<K> {
  private final Figure<K> figure;
  private final Octets octets;

  Indicators(Figure<K> figure, Octets octets) {
    this.figure = figure;
    this.octets = octets;
  }

  /** The field's value. One in an octet that the sender left out reads as 0. */
  public <V> V get(Field<K, V> field) {
    return field.read(octets);
  }

  public <V> Indicators<K> with(Field<K, V> field, V value) {
    return new Indicators<>(figure, field.write(octets, value));
  }

  Figure<K> figure() {
    return figure;
  }

  public Octets octets() {
    return octets;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Indicators<?> that
        && figure == that.figure
        && octets.equals(that.octets);
  }

  @Override
  public int hashCode() {
    return octets.hashCode();
  }

  @Override
  public String toString() {
    return figure.describe(octets).toString();
  }
}
