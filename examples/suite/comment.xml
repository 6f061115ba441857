<lamp><!-- on -- or off --></lamp>
