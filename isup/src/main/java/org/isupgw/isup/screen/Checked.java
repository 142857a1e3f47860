package org.isupgw.isup.screen;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.FieldValue;
import org.isupgw.isup.Octets;
import org.isupgw.isup.Parameter;
import org.isupgw.isup.profile.Profile;
import org.isupgw.isup.profile.Remedy;
import org.isupgw.isup.profile.ValueRule;

/**
 * A parameter after the profile's rules for its values.
 *
 * @param part with the values that were to be replaced replaced
 * @param remedy what is still to be done; {@link Remedy#PASS} if nothing
 * @param breach what was wrong, mended or not, as in "calledNumber with plan 5"; empty if nothing
 */
record Checked(Part part, Remedy remedy, String breach) {
  static Checked of(Profile profile, Part original, Function<ValueRule, Remedy> direction) {
    Parameter<?> key = original.key();
    if (key == null || profile.rules(key).isEmpty()) {
      return new Checked(original, Remedy.PASS, "");
    }
    Octets content = original.raw().octets();
    List<FieldValue> fields = key.fields(content);
    String breach = "";
    for (ValueRule rule : profile.rules(key)) {
      Remedy remedy = direction.apply(rule);
      Optional<String> found =
          remedy.equals(Remedy.PASS) ? Optional.empty() : rule.breach(content, fields);
      if (found.isPresent()) {
        breach = key + " with " + found.get();
        if (remedy.kind() != Remedy.Kind.USE) {
          return new Checked(original, remedy, breach);
        }
        content = rule.write(content, remedy.number());
        fields = key.fields(content);
      }
    }
    return new Checked(original.with(content), Remedy.PASS, breach);
  }

  /** The cause, if the remedy is to release. */
  CauseValue cause() {
    return new CauseValue(remedy.number());
  }
}
