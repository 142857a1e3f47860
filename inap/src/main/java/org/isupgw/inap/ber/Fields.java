package org.isupgw.inap.ber;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The fields of a SEQUENCE whose tags all differ. Those not asked for are extensions, ignored. */
public record Fields(List<Tlv> all) {
  /** The field with this tag, or null if it is absent. It must not be there twice. */
  public @Nullable Tlv optional(Tag tag) throws BerException {
    Tlv found = null;
    for (Tlv field : all) {
      if (field.is(tag)) {
        if (found != null) {
          throw new BerException(tag + " is there twice");
        }
        found = field;
      }
    }
    return found;
  }

  /** As {@link #optional(Tag)}, for a context tag. */
  public @Nullable Tlv optional(int context) throws BerException {
    return optional(Tag.context(context));
  }

  public Tlv required(Tag tag) throws BerException {
    Tlv found = optional(tag);
    if (found == null) {
      throw new BerException(tag + " is missing");
    }
    return found;
  }

  /** As {@link #required(Tag)}, for a context tag. */
  public Tlv required(int context) throws BerException {
    return required(Tag.context(context));
  }
}
