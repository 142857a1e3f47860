package org.isupgw.isup.profile;

import java.util.List;
import java.util.Optional;

/** The built-in profiles. Each has a file of its own. */
public final class Profiles {
  private static final List<Profile> ALL =
      List.of(Itu.PROFILE, EtsiV2.PROFILE, Q767.PROFILE, DeTIsup.PROFILE, HuN3.PROFILE);

  private Profiles() {}

  public static Optional<Profile> named(String name) {
    return ALL.stream().filter(profile -> profile.name().equals(name)).findFirst();
  }

  public static List<String> names() {
    return ALL.stream().map(Profile::name).toList();
  }
}
