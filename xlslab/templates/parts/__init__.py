"""What the templates are made of: the page, the plots and the house style."""
