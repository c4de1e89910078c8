"""The words in which every output says the warehouse's codes and numbers."""
