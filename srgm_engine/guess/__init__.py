"""All guessing about users' files. It only asks questions, and changes nothing that is read."""
