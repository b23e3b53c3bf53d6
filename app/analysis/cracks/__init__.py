"""The crack models of a case: from its solves to the driving force that the growth engine asks for."""
