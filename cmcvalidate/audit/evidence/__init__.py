"""What a Monitor hands over beside the findings. None of it changes a verdict."""
